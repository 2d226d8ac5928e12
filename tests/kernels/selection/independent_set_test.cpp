#include "kernels/selection/independent_set.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <functional>
#include <limits>

#include "kernels/selection/delete_and_exchange.h"
#include "support/claim_samples.h"
#include "support/on_threads.h"
#include "support/plain_selection.h"

namespace weft {
namespace {

using testing::ElementsAre;

constexpr SelectionEffort first_two_steps{.restarts = 1, .local_search_moves = 0};

/// Selects, and checks what holds for every selection.
Selection select_checked(const ClaimSample& sample, const SelectionEffort& effort = {}) {
    const ConflictGraph graph = sample.graph();
    Selection selection = select_heaviest(graph, sample.weights, effort);
    const auto& chosen = selection.vertices;
    EXPECT_EQ(std::adjacent_find(chosen.begin(), chosen.end(), std::greater_equal<>()), chosen.end());
    std::int64_t weight = 0;
    int conflicts = 0;
    for (const std::uint32_t vertex : chosen) {
        weight += sample.weights[vertex];
        for (const std::uint32_t other : graph.neighbours(vertex))
            conflicts += std::binary_search(chosen.begin(), chosen.end(), other) ? 1 : 0;
    }
    EXPECT_EQ(conflicts, 0);
    EXPECT_EQ(selection.weight, weight);
    EXPECT_LE(selection.after_deletion, selection.after_exchange);
    EXPECT_LE(selection.after_exchange, selection.after_restarts);
    EXPECT_LE(selection.after_restarts, selection.weight);
    return selection;
}

/// Tries the lowest of the `open` vertices both in and out of the set.
std::int64_t exact_weight(const ConflictGraph& graph, const std::vector<std::int32_t>& weights, std::uint64_t open) {
    if (open == 0) return 0;
    const auto vertex = static_cast<std::uint32_t>(std::countr_zero(open));
    const std::uint64_t others = open & (open - 1);
    std::uint64_t compatible = others;
    for (const std::uint32_t neighbour : graph.neighbours(vertex)) compatible &= ~(std::uint64_t{1} << neighbour);
    const std::int64_t with = weights[vertex] + exact_weight(graph, weights, compatible);
    return compatible == others ? with : std::max(with, exact_weight(graph, weights, others));
}

TEST(IndependentSet, OfAnEmptyGraphIsEmpty) { EXPECT_THAT(select_checked({}).vertices, ElementsAre()); }

TEST(IndependentSet, TakesEveryVertexOfAGraphWithNoEdges) {
    EXPECT_THAT(select_checked(sample_from_edges({3, 1, 2}, {})).vertices, ElementsAre(0, 1, 2));
}

TEST(IndependentSet, PrefersWeightToNumber) {
    EXPECT_THAT(select_checked(sample_from_edges({2, 5, 2}, {{0, 1}, {1, 2}})).vertices, ElementsAre(1));
    EXPECT_THAT(select_checked(sample_from_edges({3, 5, 3}, {{0, 1}, {1, 2}})).vertices, ElementsAre(0, 2));
}

TEST(IndependentSet, TakesTheLargestWeights) {
    constexpr std::int32_t most = std::numeric_limits<std::int32_t>::max();
    const auto star = sample_from_edges({most, most, most, most}, {{0, 1}, {0, 2}, {0, 3}});
    EXPECT_EQ(select_checked(star).weight, std::int64_t{3} * most);
}

TEST(IndependentSet, RunsOnceWhenAskedForNoRestarts) {
    const ClaimSample sample = l_shape_sample(500, 120, 1);
    EXPECT_EQ(select_checked(sample, {.restarts = 0, .local_search_moves = 0}).vertices,
              select_checked(sample, first_two_steps).vertices);
}

TEST(IndependentSet, TakesMoreRestartsThanVertices) {
    EXPECT_THAT(select_checked(sample_from_edges({1, 2}, {{0, 1}}), {.restarts = 60}).vertices, ElementsAre(1));
}

TEST(IndependentSet, FollowsThePapersFirstTwoStepsExactly) {
    for (std::uint64_t seed = 0; seed < 300; ++seed) {
        const ClaimSample sample = seed < 3 ? l_shape_sample(1000, 110, seed) : small_random_sample(seed);
        const Selection plain = PlainSelector(sample).select(1);
        const Selection fast = select_checked(sample, first_two_steps);
        ASSERT_EQ(fast.after_deletion, plain.after_deletion) << "seed " << seed;
        ASSERT_EQ(fast.vertices, plain.vertices) << "seed " << seed;
    }
}

TEST(IndependentSet, MatchesTheOptimumOfNineteenInTwentySmallGraphs) {
    constexpr int graphs = 400;
    int matched = 0;
    for (int seed = 0; seed < graphs; ++seed) {
        const ClaimSample sample = small_random_sample(seed);
        const std::int64_t best = exact_weight(sample.graph(), sample.weights, (std::uint64_t{1} << sample.size()) - 1);
        const std::int64_t found = select_checked(sample).weight;
        ASSERT_LE(found, best) << "seed " << seed;
        matched += found == best ? 1 : 0;
    }
    RecordProperty("matched", matched);
    EXPECT_GE(matched, graphs * 95 / 100);
}

TEST(IndependentSet, IsNeverLighterThanThePapersThreeSteps) {
    constexpr std::uint32_t papers_runs = 20;
    for (std::uint64_t seed = 0; seed < 400; ++seed) {
        const ClaimSample sample = seed < 3 ? l_shape_sample(1000, 110, seed) : small_random_sample(seed);
        EXPECT_GE(select_checked(sample).weight, PlainSelector(sample).select(papers_runs).weight) << "seed " << seed;
    }
}

TEST(IndependentSet, FollowsThePapersRestartsExactlyWhenTheyRunInTurn) {
    for (std::uint64_t seed = 0; seed < 400; ++seed) {
        const ClaimSample sample = small_random_sample(seed);
        const ConflictGraph graph = sample.graph();
        const WorkingSet set = restart_in_turn(graph, sample.weights, measure_loads(graph, sample.weights), 20);
        ASSERT_EQ(set.members(), PlainSelector(sample).select(20).vertices) << "seed " << seed;
    }
}

TEST(IndependentSet, NeedsNoLocalSearchToMatchThePaperOnSmallGraphs) {
    for (std::uint64_t seed = 0; seed < 400; ++seed) {
        const ClaimSample sample =
            seed < 3 ? l_shape_sample(small_graph_vertices, 110, seed) : small_random_sample(seed);
        ASSERT_GE(select_checked(sample, {.restarts = 2, .local_search_moves = 0}).weight,
                  PlainSelector(sample).select(20).weight)
            << "seed " << seed;
    }
}

TEST(IndependentSet, IsNoLighterThanAKnownSet) {
    const ClaimSample sample = l_shape_sample(2000, 120, 1);
    const Selection good = select_checked(sample);
    ASSERT_LT(select_checked(sample, first_two_steps).weight, good.weight);
    EXPECT_GE(select_heaviest(sample.graph(), sample.weights, first_two_steps, good.vertices).weight, good.weight);
}

TEST(IndependentSet, GainsByEveryStepOnACrowdedGraph) {
    const Selection selection = select_checked(l_shape_sample(5000, 120, 1), {.restarts = 16});
    EXPECT_LT(selection.after_deletion, selection.after_exchange);
    EXPECT_LT(selection.after_exchange, selection.after_restarts);
    EXPECT_LT(selection.after_restarts, selection.weight);
}

TEST(IndependentSet, LeavesNoVertexFree) {
    const ClaimSample sample = l_shape_sample(5000, 200, 3);
    const ConflictGraph graph = sample.graph();
    std::vector<bool> covered(graph.size());
    for (const std::uint32_t vertex : select_checked(sample, {.local_search_moves = 1}).vertices) {
        covered[vertex] = true;
        for (const std::uint32_t neighbour : graph.neighbours(vertex)) covered[neighbour] = true;
    }
    EXPECT_EQ(std::count(covered.begin(), covered.end(), false), 0);
}

TEST(IndependentSet, IsTheSameOnAnyNumberOfThreads) {
    const ClaimSample sample = l_shape_sample(40000, 600, 2);
    const auto select = [&] { return select_checked(sample).vertices; };
    const auto alone = on_threads(1, select);
    EXPECT_EQ(on_threads(2, select), alone);
    EXPECT_EQ(on_threads(8, select), alone);
}

}  // namespace
}  // namespace weft
