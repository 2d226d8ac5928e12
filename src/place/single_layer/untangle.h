#pragma once

#include <cstdint>

#include "kernels/random.h"
#include "place/problem.h"

namespace weft::placing {

/// Millimetres of track that are worth one crossing. More saves jumpers, and lengthens the board's tracks.
double crossing_price(const Problem& problem);

/// Anneals a layout for few crossings, short links and room round pads, by `rounds` moves for each part. No part ever
/// moves to where it does not fit. `first_heat` is in crossings: a hotter start forgets more of the layout.
Layout untangle(const Problem& problem, const Layout& start, double first_heat, int rounds, Random& random);

}  // namespace weft::placing
