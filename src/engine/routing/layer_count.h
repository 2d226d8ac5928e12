#pragma once

#include <functional>

#include "model/board/board.h"

namespace weft::engine {

struct LayerCount {
    int lower_bound = 0;        ///< fewer signal layers have no room for the nets that must cross some line
    pcb::LayerSet used = 0;     ///< that the result was allowed
    pcb::LayerSet signals = 0;  ///< all that the board has
};

/// With the other signal layers closed. No plane is opened for signals either.
pcb::Board with_layers(pcb::Board board, const LayerCount& layers);

/// How a try on some layers has ended.
struct LayerTrial {
    std::size_t open = 0;
    std::int64_t connections = 0;
    bool must_stop = false;
};

/// Calls `route(board)` with signal layers closed: once for a number, and for "fewest" from the lower bound upwards
/// until one is complete. `keep()` follows each try that is the best so far. Throws InputError for another word.
LayerCount try_layers(const pcb::Board& board, const std::string& wanted, bool may_probe,
                      const std::function<LayerTrial(pcb::Board, pcb::LayerSet, bool is_probe)>& route,
                      const std::function<void()>& keep);

}  // namespace weft::engine
