#pragma once

#include "route/board/search/judge.h"

namespace weft::pcb {

/// A stretch where the two wires of a differential pair run side by side, in the order of its nets.
using Rails = std::array<Track, 2>;

/// Along the wide stretches of the job's guide, from its first end to its second. They keep clear of all that the
/// design came with, and stop short of pads and vias by what their leads need and `more_room`.
std::vector<Rails> lay_rails(const Judge& judge, const Job& job, const Tree& guide, double more_room);

}  // namespace weft::pcb
