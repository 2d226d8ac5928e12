#pragma once

#include <cstdint>

#include "model/pcb/board.h"

namespace weft {

/// The connections that a quick routing on the board's usual single layer leaves open. The same on every run.
std::int64_t estimate_jumpers(const pcb::Board& board);

}  // namespace weft
