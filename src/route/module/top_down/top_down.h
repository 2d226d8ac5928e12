#pragma once

#include "route/common/plan.h"
#include "route/module/state/routing.h"

namespace weft {

/// Fills one pair after another, down to `pair_limit`, until nothing is open or an empty pair takes no wire.
void route_top_down(ModuleRouting& routing, Plan& plan, int pair_limit);

/// Straightens the wires of each pair, and moves vias from under pins.
void tidy_pairs(ModuleRouting& routing, Plan& plan);

}  // namespace weft
