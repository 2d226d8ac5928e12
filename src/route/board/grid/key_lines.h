#pragma once

#include <optional>
#include <vector>

#include "route/board/state/obstacles.h"

namespace weft::pcb {

/// Parallel lines on which wires and vias must be able to lie exactly, within a region.
struct KeyLines {
    Box region;
    Nanometres Vec::*axis = &Vec::x;  ///< that they cross
    std::vector<Nanometres> places;   ///< rising, and at least a step apart
    Nanometres reach = 0;             ///< within which the lattice's lines follow one

    /// Within `reach`.
    std::optional<Nanometres> nearest(Nanometres place) const;
};

/// The rows and channels of ball grids, the axes of pads in fine rows, and the middles of gaps that a lattice of this
/// pitch might miss, in that order.
std::vector<KeyLines> find_key_lines(const Obstacles& obstacles, Nanometres pitch);

}  // namespace weft::pcb
