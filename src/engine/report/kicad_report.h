#pragma once

#include <string>

#include "check/board/check_board.h"

namespace weft::engine {

/// The check in the form of KiCad's JSON report of a rule check. `source` is the design's file name.
std::string format_kicad_report(const pcb::Board& board, const pcb::BoardCheck& check, const std::string& source);

}  // namespace weft::engine
