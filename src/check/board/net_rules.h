#pragma once

#include <vector>

#include "check/board/check_board.h"
#include "model/board/layout/contacts.h"

namespace weft::pcb::checking {

/// The faults of whole nets: too much length in all, on the main path or in a stub, and chains that branch or are out
/// of order.
std::vector<BoardFault> check_net_rules(const Layout& layout, const Contacts& contacts);

}  // namespace weft::pcb::checking
