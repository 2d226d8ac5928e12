#pragma once

#include <vector>

#include "model/board/board.h"
#include "route/board/notes.h"
#include "route/common/hooks.h"

namespace weft::pcb {

struct BoardOutcome {
    Wiring added;
    std::vector<StageFigures> stages;
    bool stopped_early = false;
    BoardNotes notes{};
};

/// Routes a board round the wiring that it came with, in the caller's task arena.
/// Throws std::invalid_argument for an unknown stage name.
BoardOutcome route_board(const Board& board, const RouteOptions& options, const RouteHooks& hooks = {});

}  // namespace weft::pcb
