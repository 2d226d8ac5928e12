#pragma once

#include <array>
#include <vector>

#include "model/board/board.h"

namespace weft::pcb {

/// Those of the nets whose names differ only in a last `P` and `N`, or `+` and `-`, before any digits and underscores.
std::vector<std::array<NetId, 2>> pairs_by_name(const Board& board, const std::vector<NetId>& nets);

/// Replaces any pair that one of its nets is in. On a Specctra design, two nets of one class get rules of their own if
/// the gap is less than their clearance. Otherwise the gap grows to what the rules ask.
void add_pair(Board& board, DifferentialPair pair);

void remove_pair_of(Board& board, NetId net);

}  // namespace weft::pcb
