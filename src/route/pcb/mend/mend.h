#pragma once

#include "model/pcb/board.h"

namespace weft::pcb {

// What is asked of wiring beyond gaps, and the search does not know of.

/// Takes out the segments of a few nanometres that rounding leaves where two runs meet.
void drop_jogs(Wiring& added);

/// Gives each piece of the design's wiring that leads to no pad a pad of its own, so that it is joined too.
void anchor_strays(Board& board);

/// Runs tracks on where they stop short of what counts as joined: the hole in an optional land, or the middle of a
/// ring.
void reach_into_pads(const Board& board, Wiring& added);

/// A rule area holds for all of a segment that touches it, so segments are cut where they come near one.
void cut_at_rule_areas(const Board& board, Wiring& added);

/// Gives each pad that has too few thermal spokes a track into its pour. Where none fits, the new wiring that took the
/// spokes goes. Returns how many tracks it has laid.
int feed_starved_pads(const Board& board, Wiring& added);

}  // namespace weft::pcb
