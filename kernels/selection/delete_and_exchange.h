#pragma once

// The steps of Hárs (1989), section 2.1.4, in time close to linear in the edges.
//
// A vertex's free set is all that is left of the graph but its neighbours. So the vertex with the lightest free set
// is the one with the greatest *load*, the weight of its neighbours, and a deletion changes only its neighbours' loads.
// Ties go to the lowest vertex.

#include <cstdint>
#include <span>
#include <vector>

#include "kernels/selection/conflict_graph.h"
#include "kernels/selection/working_set.h"

namespace weft {

/// The load of every vertex in the whole graph.
std::vector<std::int64_t> measure_loads(const ConflictGraph& graph, std::span<const std::int32_t> weights);

/// Step 1: deletes `banned`, then the vertex with the lightest free set until no edge is left.
WorkingSet delete_until_independent(const ConflictGraph& graph, std::span<const std::int32_t> weights,
                                    std::vector<std::int64_t> loads, std::span<const std::uint32_t> banned);

/// Step 2: adds the heaviest free vertex, or else makes the best exchange of one for one, while either gains.
void add_and_exchange(WorkingSet& set, std::span<const std::uint32_t> banned);

/// All three steps as the paper has them: the best of `runs` runs. Each bans for good the vertex with the lightest free
/// set among those that its step 1 kept, so each waits for the one before.
WorkingSet restart_in_turn(const ConflictGraph& graph, std::span<const std::int32_t> weights,
                           const std::vector<std::int64_t>& loads, std::uint32_t runs);

/// Step 3 for runs that all start at once: up to `count` vertices of one greedy set for them to ban, one more each.
std::vector<std::uint32_t> choose_bans(const ConflictGraph& graph, std::span<const std::int32_t> weights,
                                       std::span<const std::int64_t> loads, std::uint32_t count);

}  // namespace weft
