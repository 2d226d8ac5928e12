#pragma once

#include <string>

#include "route/board/state/board_state.h"

namespace weft::pcb {

/// A line across the board, or round a ball grid, that nets have to cross.
struct Bottleneck {
    std::int64_t nets = 0;
    std::int64_t room = 1;  ///< for wires of the least width, on the layers that are open
    std::string place{};
    int least_layers = 1;  ///< that have room for the nets of any such line

    double load() const { return static_cast<double>(nets) / static_cast<double>(std::max<std::int64_t>(room, 1)); }
};

/// The fullest that it finds. One whose load is above 1 proves that no routing on these layers is complete.
Bottleneck find_bottleneck(const BoardState& state);

}  // namespace weft::pcb
