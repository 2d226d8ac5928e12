#pragma once

#include "model/board/board.h"

namespace weft::pcb {

/// The line with a further point wherever it crosses the edge of a package's region, so that each piece lies on one
/// side.
std::vector<Vec> cut_at_regions(const Board& board, const std::vector<Vec>& line);

/// Whether a piece of such a line lies in the region, whose edge counts as inside.
inline bool lies_in_region(const Box& region, Vec from, Vec to) {
    return region.grown(1).holds(Box{from, from}.including(to));
}

}  // namespace weft::pcb
