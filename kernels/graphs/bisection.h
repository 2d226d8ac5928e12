#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace weft {

struct Hyperedge {
    std::vector<std::uint32_t> nodes;  ///< each once
    std::array<bool, 2> is_pinned{};   ///< whether it also reaches something that stays on that side
};

/// Lessens the number of edges that have ends on both sides, and returns it. This is Kernighan and Lin's method with
/// the single moves of Fiduccia and Mattheyses: each pass moves every node once, the best gain first, and keeps its
/// best prefix. The weight of a side changes by no more than `slack`.
std::size_t improve_bisection(std::vector<std::uint8_t>& sides, std::span<const Hyperedge> edges,
                              std::span<const double> weights, double slack);

}  // namespace weft
