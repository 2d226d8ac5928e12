#pragma once

#include <cstdint>

#include "model/board/board.h"

namespace weft::pcb::kicad {

/// A round via from `top` to `bottom` that is tented as the board's setup says.
Padstack plain_via(const Board& board, int top, int bottom, Nanometres diameter, Nanometres drill,
                   LayerSet tented_sides);

/// The place in `Board::padstacks` of a round via, which is named and added if it is new.
std::uint32_t via_padstack(Board& board, Padstack stack, LayerSet tented_sides);

}  // namespace weft::pcb::kicad
