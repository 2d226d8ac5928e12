#pragma once

#include "route/board/search/turn.h"

namespace weft::pcb {

/// `take_turn` for a differential pair. One search finds a guide that is as wide as both wires wherever that fits.
/// Rails follow its wide stretches, and each net gets leads from its pads to those and from one to the next.
std::shared_ptr<const Solution> take_pair_turn(const BoardState& state, Searcher& searcher, const Turn& turn,
                                               std::span<const Stroke> clashing);

/// Nothing if at least half of the job's wires run side by side.
std::optional<std::string> why_uncoupled(const Job& job);

/// Of all its wires, the length that is not in its rails.
double uncoupled_length(const Solution& solution);
/// Whether much of it is uncoupled, or it is near to breaking a limit on that or on its length.
bool is_poorly_laid(const BoardState& state, const Job& job);

}  // namespace weft::pcb
