#pragma once

#include <cstdint>

#include "kernels/random.h"
#include "place/problem.h"

namespace weft::placing {

/// Millimetres of track that are worth one crossing. More saves jumpers, and lengthens the board's tracks.
double crossing_price(const Problem& problem);

/// Anneals a layout whose parts fit, for few crossings, short links and room round pads, by about `rounds` moves for
/// each part. They pass through each other on the way, and fit again at the end. `first_heat` is in crossings.
Layout untangle(const Problem& problem, const Layout& start, double first_heat, int rounds, Random& random);

}  // namespace weft::placing
