#pragma once

#include <vector>

#include "model/pcb/board.h"
#include "route/router.h"

namespace weft::pcb {

struct BoardOutcome {
    Wiring added;
    std::vector<StageFigures> stages;
    bool stopped_early = false;
};

/// Routes a board round the wiring that it came with, in the caller's task arena.
/// Throws std::invalid_argument for an unknown stage name.
BoardOutcome route_board(const Board& board, const RouteOptions& options, const RouteHooks& hooks = {});

/// For the wires of `RouteHooks::on_tracks`: the trunk of a differential pair may have a net or a via of its own.
Wiring within_design(const Board& board, Wiring wiring);

}  // namespace weft::pcb
