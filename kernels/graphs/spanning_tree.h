#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace weft {

struct PlanePoint {
    std::int32_t x = 0;
    std::int32_t y = 0;
};

struct TreeEdge {
    std::uint32_t a = 0;
    std::uint32_t b = 0;
};

/// From each point to its nearest neighbours in four octants, or all edges if the points are few.
std::vector<TreeEdge> near_edges(std::span<const PlanePoint> points);

/// The edges that complete the forest `given` to a short rectilinear spanning tree in which no new edge takes a
/// point past `most_degree`, which is at least 2. Only each point's nearest neighbour in each octant is tried, so the
/// time is n log n.
std::vector<TreeEdge> complete_tree(std::span<const PlanePoint> points, std::span<const TreeEdge> given,
                                    int most_degree);

/// For each of so many points, the other ends of its edges, in the edges' order.
std::vector<std::vector<std::uint32_t>> neighbours_by(std::span<const TreeEdge> edges, std::size_t points);

/// Two or more points, in the order of their short tree without forks.
std::vector<std::uint32_t> greedy_path(std::span<const PlanePoint> points);

}  // namespace weft
