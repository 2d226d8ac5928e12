#pragma once

#include <span>
#include <vector>

#include "model/board/board.h"

namespace weft::pcb {

/// The wiring that counts for a `MeasuredWay`.
struct WayWiring {
    std::vector<const Track*> tracks;
    double length = 0;  ///< with the heights of its vias, and what lies within its two parts
};

/// For each of the net's measured ways. One that the design's wiring and the added one leave open has no tracks.
std::vector<WayWiring> trace_measured_ways(const Board& board, const Wiring& added, NetId net);

}  // namespace weft::pcb
