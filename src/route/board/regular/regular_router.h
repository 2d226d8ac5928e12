#pragma once

#include "route/board/state/board_state.h"
#include "route/common/plan.h"

namespace weft::pcb::regular {

/// The jobs that a regular grid suits: those of the commonest class that join two pads, or a pad and its plane. None
/// unless that class has vias that stack from layer to layer, and they are most of the board.
std::vector<JobId> suitable_jobs(const BoardState& state);

/// Routes them by vector sweeps on the coarsest grid that has room, round the wires that the state has. Some may
/// still overlap, or stay open. Returns how many it has drawn.
std::int64_t route_jobs(BoardState& state, Plan& plan, std::span<const JobId> jobs);

}  // namespace weft::pcb::regular
