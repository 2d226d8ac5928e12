#pragma once

#include "route/pcb/board_fabric.h"
#include "route/plan.h"

namespace weft::pcb {

/// Wires a heavy set of simple candidates that do not conflict, on an empty board. A candidate joins two neighbouring
/// pads of a net on one layer, with up to four bends.
void route_patterns(BoardFabric& fabric, Plan& plan);

/// Whether a net may get wires that no search has drawn, which know nothing of pours and length limits.
bool takes_patterns(const Board& board, const NetIslands& net);
/// Adds a branch between two islands to a net's route, if it fits.
bool add_branch(BoardFabric& fabric, std::uint32_t job, SharedBranch branch);

}  // namespace weft::pcb
