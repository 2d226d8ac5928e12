#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace weft {

struct GraphEdge {
    std::uint32_t a = 0;
    std::uint32_t b = 0;
};

/// A graph drawn with its nodes on a line and each edge as a half circle above or below it. Two edges cross if they
/// are on one side and their ends alternate.
struct NodeLine {
    std::vector<std::uint32_t> order;  ///< the nodes from left to right
    std::vector<std::uint8_t> sides;   ///< by edge, 0 or 1
    std::int64_t crossings = 0;
};

struct NodeLineEffort {
    std::uint32_t restarts = 4;
    std::int64_t work = 2'000'000;  ///< of each restart once it has a drawing, in pairs of edges compared
};

/// A drawing with few crossings, by Nicholson's permutation procedure and kicks out of its local minima. Edges may
/// repeat or be loops. One sweep over the nodes takes time in the square of the edges. Restarts run in parallel, with
/// the same result on any number of threads.
NodeLine draw_on_line(std::uint32_t nodes, std::span<const GraphEdge> edges, std::uint64_t seed,
                      NodeLineEffort effort = {});

}  // namespace weft
