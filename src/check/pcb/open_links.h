#pragma once

#include "check/pcb/check_board.h"
#include "model/pcb/pours/pour.h"

namespace weft::pcb::checking {

/// Fills in the count of connections, and what is open, skipped or stray.
void find_open(const FilledBoard& filled, BoardCheck& check);

}  // namespace weft::pcb::checking
