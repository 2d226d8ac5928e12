#pragma once

#include "kernels/random.h"
#include "route/module/stack/stack_search.h"

namespace weft {

/// An open connection's path on one pair, drawn leg by leg with a via somewhere in each of `waypoints`.
Path draw_through(StackSearch& search, const StackOccupancy& stack, const Prices& prices, ConnectionId id, int pair,
                  const std::vector<SpotBox>& waypoints, Random& random);

}  // namespace weft
