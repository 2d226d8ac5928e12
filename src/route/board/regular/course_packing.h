#pragma once

#include "kernels/arrays/packing.h"
#include "route/board/regular/link.h"

namespace weft::pcb::regular {

void pack_points(std::string& bytes, std::span<const Point> points);
/// Throws BadPacking unless they are none, or a way over the grid from gate to gate.
std::vector<Point> unpack_points(Unpacker& bytes, const Grid& grid, const Link& link);

}  // namespace weft::pcb::regular
