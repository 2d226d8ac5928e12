#pragma once

#include <optional>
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

/// For a board that is wired but for some gaps, whose caller has other means than patience.
struct Patching {
    LayerSet signal_layers = 0;  ///< the planes among these take signals, and no others
    bool is_brief = true;
    bool is_sparing = true;  ///< a pad that a pour joins gets no via
    bool is_fine = false;    ///< on the finer lattice from the start
};

/// Routes a board round the wiring that it came with, in the caller's task arena.
/// Throws std::invalid_argument for an unknown stage name.
BoardOutcome route_board(const Board& board, const RouteOptions& options, const RouteHooks& hooks = {},
                         const std::optional<Patching>& patching = {});

struct LayerNeed {
    LayerSet signal_layers = 0;  ///< those that are no planes
    int least = 1;               ///< of them. It is one more than there are if all have too little room.
    std::string bottleneck{};    ///< the fullest cut in words, if any net crosses one
};
LayerNeed find_layer_need(const Board& board);

}  // namespace weft::pcb
