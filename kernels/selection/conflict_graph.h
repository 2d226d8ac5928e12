#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "kernels/arrays/raw_array.h"

namespace weft {

/// A vertex's claim on the positions `first` to `last`, both included, of one track.
struct Claim {
    std::uint32_t vertex = 0;
    std::uint32_t track = 0;
    std::uint32_t first = 0;
    std::uint32_t last = 0;
};

/// An undirected graph as adjacency lists in one array, with no loops and no repeated edges.
class ConflictGraph {
public:
    ConflictGraph() = default;

    /// Joins two vertices wherever their claims overlap. `claims` is ordered by vertex, and tracks are below
    /// `track_count`. The result does not depend on the number of threads.
    ConflictGraph(std::uint32_t vertex_count, std::uint32_t track_count, std::span<const Claim> claims);

    std::uint32_t size() const { return static_cast<std::uint32_t>(lists_.size()); }
    std::uint64_t edge_count() const { return edge_count_; }

    /// In a repeatable order, but not sorted.
    std::span<const std::uint32_t> neighbours(std::uint32_t vertex) const { return lists_[vertex]; }

private:
    /// Lists keep the gaps that their repeats left, which saves copying them all.
    RawArray<std::uint32_t> storage_;
    std::vector<std::span<const std::uint32_t>> lists_;
    std::uint64_t edge_count_ = 0;
};

}  // namespace weft
