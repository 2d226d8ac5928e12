#pragma once

#include "model/board/board.h"

namespace weft::pcb {

/// Makes a daisy chain, which has no stub at all, of each net whose stubs are limited.
void chain_nets_with_stub_limits(Board& board);

}  // namespace weft::pcb
