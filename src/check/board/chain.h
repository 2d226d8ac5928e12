#pragma once

#include <cstdint>
#include <vector>

#include "check/board/check_board.h"
#include "model/board/layout/contacts.h"

namespace weft::pcb::checking {

/// Finds the copper that joins pads of a chain which are not neighbours in it. `wiring` lists the net's tracks and vias
/// as rising numbers in the layout. Copper that branches within a track's width of a pad counts as branching in it.
std::vector<BoardFault> check_chain(const Layout& layout, const Contacts& contacts, const Net& net,
                                    const std::vector<std::uint32_t>& wiring);

}  // namespace weft::pcb::checking
