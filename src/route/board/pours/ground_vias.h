#pragma once

#include "model/board/board.h"

namespace weft::pcb {

bool wants_ground_vias(const Board& board);

/// The return vias and stitching vias that the nets ask for and do not have. Each lies wholly in two of its net's
/// pours, or joins two, keeps off its pads, and keeps its distance from all else.
std::vector<Via> find_ground_vias(const Board& board, const Wiring& added);

/// Those that ask for a return via, and have none.
std::vector<Via> vias_without_return(const Board& board, const Wiring& added);

}  // namespace weft::pcb
