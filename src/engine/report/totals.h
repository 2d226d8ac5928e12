#pragma once

#include "check/board/check_board.h"
#include "check/module/check.h"
#include "model/run.h"

namespace weft::engine {

/// For a store.
Totals totals_of(const Module& module, const CheckResult& check);
Totals totals_of(const pcb::Board& board, const pcb::BoardCheck& check);

}  // namespace weft::engine
