#pragma once

#include <cstdint>
#include <vector>

#include "kernels/graphs/spanning_tree.h"

namespace weft {

struct Located {
    PlanePoint point;
    std::uint32_t id = 0;
};

/// The ids of points that lie close together, ascending.
using Block = std::vector<std::uint32_t>;
/// Blocks that lie apart, so that work on one seldom disturbs another.
using Phase = std::vector<Block>;

/// Tiles the points into blocks of equal size, at most `block_size`, which is positive. Returns four phases, one for
/// each tile in a square of four. Ids must differ, and the result does not depend on the order of the points.
std::vector<Phase> deal_into_phases(std::vector<Located> points, std::size_t block_size);

}  // namespace weft
