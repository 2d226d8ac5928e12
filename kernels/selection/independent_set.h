#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "kernels/selection/conflict_graph.h"

namespace weft {

/// More extends the promise below, but the paper's runs are serial.
inline constexpr std::uint32_t small_graph_vertices = 256;

/// How hard to look for a heavy independent set. Effort is counted in work, so results repeat.
struct SelectionEffort {
    std::uint32_t restarts = 4;            ///< runs of the paper's steps, in parallel; 0 counts as 1
    std::uint32_t local_search_moves = 4;  ///< per vertex; 0 leaves the paper's result as it is
    std::uint64_t seed = 1;
    /// Spends a millisecond or so more on a small graph. Up to `small_graph_vertices`, the result of two or more
    /// restarts is then never lighter than that of the paper's three steps. Not worth it for one small graph among
    /// many.
    bool extra_for_small_graphs = true;
};

struct Selection {
    std::vector<std::uint32_t> vertices;  ///< ascending
    /// The best weight known after each step, to show what the step gained.
    std::int64_t after_deletion = 0;
    std::int64_t after_exchange = 0;
    std::int64_t after_restarts = 0;
    std::int64_t weight = 0;
};

/// Finds a heavy independent set, no lighter than the independent set `known`.
/// Weights are positive. The result does not depend on the number of threads.
Selection select_heaviest(const ConflictGraph& graph, std::span<const std::int32_t> weights,
                          const SelectionEffort& effort, std::span<const std::uint32_t> known = {});

}  // namespace weft
