#pragma once

#include <vector>

#include "model/board/board.h"

namespace weft::pcb {

/// The board's wiring, less the unlocked copper that leads nowhere. What it joined stays joined. A loose end of a net
/// goes back by at most its entry in `reaches`; pieces that lead to no pad go altogether, unless that entry is 0.
Wiring pruned(const Board& board, const std::vector<Nanometres>& reaches);

}  // namespace weft::pcb
