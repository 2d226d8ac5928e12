#pragma once

#include <span>

#include "model/board/board.h"

namespace weft::pcb {

/// Gives the net's new wires this width, and leaves them the necks and the width that they had for where that does not
/// fit. Returns false if the design's own limits hold instead on any layer.
bool set_width(Board& board, NetId net, Nanometres width);

/// The same, with a width for each layer.
bool set_widths(Board& board, NetId net, std::span<const Nanometres> widths);

}  // namespace weft::pcb
