#pragma once

#include <cstdint>
#include <vector>

#include "kernels/graphs/node_line.h"
#include "place/problem.h"

namespace weft::placing {

/// The circuit as a graph on a node line. Its first nodes are the parts. A net of two or three parts is a tree on them,
/// and a larger one a star, whose body is a further node.
class PartLine {
public:
    PartLine(const Problem& problem, std::uint64_t seed);

    /// The parts from left to right.
    const std::vector<std::uint32_t>& parts() const { return parts_; }
    std::int64_t crossings() const { return line_.crossings; }

    /// The tracks that must pass between two parts if the line is folded so that they touch: those that leave the
    /// fold from its inside, which is taken to be the side with fewer.
    int tracks_between(std::uint32_t a, std::uint32_t b) const;

private:
    std::vector<GraphEdge> edges_;
    NodeLine line_;
    std::vector<std::uint32_t> place_;  ///< by node
    std::vector<std::uint32_t> parts_;
};

}  // namespace weft::placing
