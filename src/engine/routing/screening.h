#pragma once

#include <vector>

#include "check/board/check_board.h"
#include "check/module/check.h"

namespace weft {

/// A verdict on wires that have been made legal.
struct Screening {
    CheckResult check;                ///< of the wires that are left; it has no violations
    std::vector<Violation> rejected;  ///< why wires were dropped
};

/// Checks the router's wires, and drops any that break a rule, so that a fault in the router never reaches a result.
Screening drop_illegal_wires(const Module& module, Wiring& wiring);

struct BoardScreening {
    pcb::BoardCheck check;
    std::vector<pcb::BoardFault> rejected;
};

BoardScreening drop_illegal_wires(const pcb::Board& board, pcb::Wiring& added);

}  // namespace weft
