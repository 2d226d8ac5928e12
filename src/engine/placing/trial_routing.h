#pragma once

#include <cstdint>

#include "model/board/board.h"
#include "place/placer.h"

/// Routings by which the placer compares layouts. They run in the caller's task arena, with the same result in
/// any.
namespace weft {

/// The connections that are left open on the default layer alone.
std::int64_t estimate_jumpers(const pcb::Board& board);

/// A quick routing also leaves open what is still contested after a short negotiation. A full one is `route`'s default.
placing::TrialRouting route_on_trial(const pcb::Board& board, placing::Routing routing);

}  // namespace weft
