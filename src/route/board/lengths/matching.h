#pragma once

#include "route/board/state/obstacles.h"

namespace weft::pcb {

bool has_lengths_to_tune(const Board& board);

/// Adds meanders that even out differential pairs and lengthen the nets that are too short for a group or a rule.
/// `side_links` is, by net, the length that is no part of a pair's own way. Returns what each net is still too short
/// by.
std::vector<double> tune_lengths(const Obstacles& design, Wiring& added, const std::vector<double>& side_links);

}  // namespace weft::pcb
