#pragma once

#include "route/common/plan.h"
#include "route/module/state/routing.h"

namespace weft {

/// The chosen stages that see all layers at once: negotiation for what is open and for fewer pairs, and the polish.
/// `routing` is legal throughout and only ever gets better. No complete result has fewer than `fewest_pairs`.
void improve_whole_stack(ModuleRouting& routing, Plan& plan, int pair_limit, int fewest_pairs);

}  // namespace weft
