#pragma once

#include "model/board/rules/rule_lookup.h"

namespace weft::pcb {

/// Gives nets, differential pairs and `skew_groups` what custom rules ask of lengths and of the number of vias.
void set_length_aims(Board& board, const RuleLookup& lookup);

}  // namespace weft::pcb
