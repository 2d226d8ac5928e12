#pragma once

#include "route/board/state/board_state.h"

namespace weft::pcb {

/// Chooses a dog-bone for each ball that cannot get out on the surface, for a whole part at once, and holds its place
/// until the ball's job is routed. Returns how many.
std::int64_t plan_escapes(BoardState& state, std::uint64_t seed);

}  // namespace weft::pcb
