#pragma once

#include "route/board/state/board_state.h"
#include "route/common/plan.h"

namespace weft::pcb {

/// Nishioka's method for regular boards: rows and columns of through pins are routed one by one. It gives the jobs
/// their first wires, none of which overlap.
Yield route_single_rows(BoardState& state, const RouteOptions& options);

}  // namespace weft::pcb
