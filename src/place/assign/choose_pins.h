#pragma once

#include <span>

#include "model/board/board.h"

namespace weft::placing {

/// Gives each of the nets one of those pads that have none, so that the straight lines from their other pads are the
/// shortest in all, and so cross nowhere. That is a flow of least cost. False if too few are free.
bool choose_pins(pcb::Board& board, std::span<const NetId> nets, std::span<const std::uint32_t> pads);

}  // namespace weft::placing
