#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace weft {

/// A row of nodes, with a street of tracks on either side.
struct Row {
    int lower_tracks = 0;
    int upper_tracks = 0;
    std::vector<int> passes;  ///< how many wires may change streets between each node and the next
};

/// A wire between two nodes of a row, the lower first.
struct RowSpan {
    std::uint32_t from = 0;
    std::uint32_t to = 0;
};

/// Single-row routing: draws as many spans as it can in one plane, without crossings. At most one that is drawn starts
/// at a node, and one ends there. Returns each span's track at each node from its first to its last: 0 at its ends,
/// and counted outwards between, negative in the lower street. A span that is left out has none.
///
/// The order of the wires from bottom to top fixes the drawing, so a sweep keeps only the best few orders at each node.
std::vector<std::vector<int>> route_single_row(const Row& row, std::span<const RowSpan> spans);

}  // namespace weft
