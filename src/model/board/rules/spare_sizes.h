#pragma once

#include "model/board/rules/net_aims.h"
#include "model/board/rules/rule_lookup.h"

namespace weft::pcb {

/// Gives each of the board's `Rules` its `necks` and `spare_vias`.
void add_spare_sizes(Board& board, const RuleLookup& lookup, const ViaMaker& make_via);

}  // namespace weft::pcb
