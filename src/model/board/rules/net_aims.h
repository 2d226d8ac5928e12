#pragma once

#include <functional>

#include "model/board/board.h"
#include "model/board/rules/rule_book.h"

namespace weft::pcb {

/// Gives the place in `Board::padstacks` of a through via with this diameter and drill.
using ViaMaker = std::function<std::uint32_t(ViaSizes sizes, int top, int bottom, bool is_micro)>;

/// Works out from the rule book what each net is drawn with: `Board::rules` with widths and vias, the layers that it
/// may use, and the differential pairs with their gaps. Nets that no rule tells apart share their `Rules`.
void set_net_aims(Board& board, const ViaMaker& make_via);

}  // namespace weft::pcb
