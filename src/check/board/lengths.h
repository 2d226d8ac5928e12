#pragma once

#include <cstdint>
#include <vector>

#include "check/board/check_board.h"
#include "model/board/layout/layout.h"

namespace weft::pcb::checking {

struct PathLengths {
    double main_path = 0;  ///< the longest way from pad to pad
    double stub = 0;       ///< the longest from that way to another pad
};

/// `items` are the pads, tracks and vias of one net. Pads and vias count for nothing, and planes are no way.
PathLengths measure_paths(const Layout& layout, const std::vector<std::uint32_t>& items);

/// Fills in the length in all and of each net, and the figures of the board's pairs and groups.
void measure_nets(const Board& board, const Wiring& added, BoardCheck& check);

}  // namespace weft::pcb::checking
