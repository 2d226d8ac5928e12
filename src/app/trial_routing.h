#pragma once

#include <cstdint>

#include "model/pcb/board.h"

/// Quick routings by which the placer compares layouts. They run in the caller's task arena, with the same result in
/// any.
namespace weft {

/// The connections that are left open on the default layer alone.
std::int64_t estimate_jumpers(const pcb::Board& board);

/// The connections that are open or still contested after a short negotiation.
std::int64_t estimate_open(const pcb::Board& board);

}  // namespace weft
