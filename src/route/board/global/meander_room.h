#pragma once

#include <span>

#include "route/board/state/board_state.h"

namespace weft::pcb {

/// Makes the tiles dearer for other nets in which these will need room for meanders. `detours` are by net, as shares of
/// their lengths.
void keep_room_for_meanders(BoardState& state, std::span<const double> detours);

}  // namespace weft::pcb
