#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace weft {

/// A column and a row.
using GridPoint = std::array<std::int32_t, 2>;

struct ViaGrid {
    GridPoint size{};
    std::vector<bool> is_free;  ///< row by row: whether a via may stand there
    /// How many wires may pass a point of each row, and of each column.
    std::array<std::vector<int>, 2> capacity;

    std::size_t place(GridPoint at) const { return static_cast<std::size_t>(at[1]) * size[0] + at[0]; }
};

/// Via assignment: splits each link into at most three legs along rows and columns, with a via of its own at each
/// corner. Short links choose first, and take the fewest vias and then the way whose fullest point has most room left;
/// they leave their rectangle only if they must. Returns each link's ends and corners in order, or none.
std::vector<std::vector<GridPoint>> assign_vias(ViaGrid grid, std::span<const std::array<GridPoint, 2>> links);

}  // namespace weft
