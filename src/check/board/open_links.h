#pragma once

#include "check/board/check_board.h"
#include "model/board/pours/pour.h"

namespace weft::pcb::checking {

/// Fills in the count of connections, and what is open, skipped or stray.
void find_open(const FilledBoard& filled, BoardCheck& check);

}  // namespace weft::pcb::checking
