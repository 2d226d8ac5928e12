#include "kernels/selection/conflict_graph.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <limits>

#include "support/claim_samples.h"
#include "support/on_threads.h"
#include "support/plain_selection.h"

namespace weft {
namespace {

using Lists = std::vector<std::vector<std::uint32_t>>;

Lists lists_of(const ConflictGraph& graph) {
    Lists lists;
    for (std::uint32_t vertex = 0; vertex < graph.size(); ++vertex)
        lists.emplace_back(graph.neighbours(vertex).begin(), graph.neighbours(vertex).end());
    return lists;
}

Lists sorted_lists_of(const ConflictGraph& graph) {
    Lists lists = lists_of(graph);
    for (auto& list : lists) std::sort(list.begin(), list.end());
    return lists;
}

TEST(ConflictGraph, MayBeEmpty) {
    EXPECT_EQ(ConflictGraph().size(), 0U);
    EXPECT_EQ(ConflictGraph(0, 0, {}).edge_count(), 0U);
    EXPECT_EQ(lists_of(ConflictGraph(2, 0, {})), (Lists{{}, {}}));
}

TEST(ConflictGraph, JoinsClaimsThatShareAnEndButNotThoseThatOnlyAdjoin) {
    const std::vector<Claim> claims{{0, 0, 0, 4}, {1, 0, 4, 6}, {2, 0, 7, 9}, {3, 1, 0, 9}};
    EXPECT_EQ(lists_of(ConflictGraph(4, 2, claims)), (Lists{{1}, {0}, {}, {}}));
}

TEST(ConflictGraph, HasOneEdgeForSeveralOverlapsAndNoneForAVertexWithItself) {
    const std::vector<Claim> claims{{0, 0, 0, 4}, {0, 0, 2, 6}, {0, 1, 5, 5}, {2, 0, 3, 3}, {2, 1, 5, 5}};
    const ConflictGraph graph(3, 2, claims);
    EXPECT_EQ(lists_of(graph), (Lists{{2}, {}, {0}}));
    EXPECT_EQ(graph.edge_count(), 1U);
}

TEST(ConflictGraph, TakesTheLargestTracksAndPositions) {
    constexpr std::uint32_t most = std::numeric_limits<std::uint32_t>::max();
    const std::vector<Claim> claims{{0, most - 2, 0, most}, {1, most - 2, most, most}, {2, most - 1, 0, 0}};
    EXPECT_EQ(lists_of(ConflictGraph(3, most, claims)), (Lists{{1}, {0}, {}}));
}

TEST(ConflictGraph, AgreesWithATestOfAllPairsOnRandomClaims) {
    for (std::uint64_t seed = 0; seed < 200; ++seed) {
        Random random(seed);
        ClaimSample sample{std::vector<std::int32_t>(random.below(150), 1), {}, 1 + random.below(12)};
        for (std::uint32_t vertex = 0; vertex < sample.size(); ++vertex) {
            for (std::uint32_t left = random.below(4); left > 0; --left) {
                const std::uint32_t first = random.below(60);
                const std::uint32_t last = first + random.below(1 + random.below(30));
                sample.claims.push_back({vertex, random.below(sample.track_count), first, last});
            }
        }
        ASSERT_EQ(sorted_lists_of(sample.graph()), PlainConflicts(sample).lists()) << "seed " << seed;
    }
}

TEST(ConflictGraph, AgreesWithATestOfAllPairsWhenTheWorkIsSplit) {
    const ClaimSample sample = l_shape_sample(4500, 200, 1);
    EXPECT_EQ(sorted_lists_of(sample.graph()), PlainConflicts(sample).lists());
}

TEST(ConflictGraph, IsTheSameOnAnyNumberOfThreads) {
    const ClaimSample sample = l_shape_sample(10000, 200, 2);
    const auto build = [&] { return lists_of(sample.graph()); };
    const Lists alone = on_threads(1, build);
    EXPECT_EQ(on_threads(2, build), alone);
    EXPECT_EQ(on_threads(8, build), alone);
}

}  // namespace
}  // namespace weft
