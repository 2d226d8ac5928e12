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

struct LayerNeed {
    LayerSet signal_layers = 0;  ///< those that are no planes
    int least = 1;               ///< of them. It is one more than there are if all have too little room.
};
LayerNeed find_layer_need(const Board& board);

}  // namespace weft::pcb
