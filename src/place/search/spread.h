#pragma once

#include "kernels/random.h"
#include "place/problem.h"

namespace weft::placing {

/// A rough layout in which pieces still overlap. Nets pull the clusters together like springs. The board is halved
/// again and again, each half takes the clusters that cut the fewest nets, and the springs are relaxed anew.
Layout spread(const Problem& problem, Random& random);

}  // namespace weft::placing
