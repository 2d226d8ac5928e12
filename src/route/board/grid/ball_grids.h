#pragma once

#include <vector>

#include "model/board/board.h"

namespace weft::pcb {

/// The pads of each part, as places in `Board::pads`.
std::vector<std::vector<std::uint32_t>> pads_by_part(const Board& board);

/// Like surface pads of one part that stand in rows and columns, some of them among others on all sides.
struct BallGrid {
    std::vector<std::uint32_t> balls;  ///< in `Board::pads`
    Nanometres pitch = 0;              ///< the usual distance to the nearest neighbour
    Box box{};                         ///< of their centres
};

std::vector<BallGrid> find_ball_grids(const Board& board);

/// The rim gets out on the surface, and so does a row behind it for each wire of this width that fits between two
/// balls.
bool is_behind_rim(const Board& board, const BallGrid& grid, const Pad& ball, Nanometres width);

}  // namespace weft::pcb
