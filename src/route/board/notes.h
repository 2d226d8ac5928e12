#pragma once

#include <string>
#include <vector>

#include "model/board/items.h"

namespace weft::pcb {

/// Why the wires of one of `Board::pairs` do not run side by side.
struct UncoupledPair {
    std::uint32_t pair = 0;
    std::string reason;
};

/// What the router has decided, and its wiring alone does not tell.
struct BoardNotes {
    LayerSet planes = 0;
    LayerSet opened_planes = 0;  ///< those of them that carry the wires of other nets
    std::vector<UncoupledPair> uncoupled{};
};

}  // namespace weft::pcb
