#include "kernels/graphs/node_line.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "kernels/random.h"
#include "support/on_threads.h"

namespace weft {
namespace {

std::vector<std::uint32_t> labels(std::uint32_t nodes) {
    std::vector<std::uint32_t> all(nodes);
    std::iota(all.begin(), all.end(), 0U);
    return all;
}

/// The pairs that `is_edge` takes, with labels and edges shuffled so that their order tells nothing.
std::vector<GraphEdge> shuffled_graph(std::uint32_t nodes, auto is_edge) {
    Random random(nodes);
    std::vector<std::uint32_t> label = labels(nodes);
    random.shuffle(label);
    std::vector<GraphEdge> edges;
    for (std::uint32_t a = 0; a < nodes; ++a)
        for (std::uint32_t b = a + 1; b < nodes; ++b)
            if (is_edge(a, b)) edges.push_back({label[a], label[b]});
    random.shuffle(edges);
    return edges;
}

std::int64_t recount(const NodeLine& line, const std::vector<GraphEdge>& edges) {
    const auto ends = [&](std::size_t k) {
        const auto a = std::ranges::find(line.order, edges[k].a);
        const auto b = std::ranges::find(line.order, edges[k].b);
        return std::pair(std::min(a, b), std::max(a, b));
    };
    std::int64_t count = 0;
    for (std::size_t i = 0; i < edges.size(); ++i)
        for (std::size_t j = 0; j < edges.size(); ++j) {
            const auto [a, b] = ends(i);
            const auto [c, d] = ends(j);
            if (line.sides[i] == line.sides[j] && a < c && c < b && b < d) ++count;
        }
    return count;
}

std::int64_t crossings_found(std::uint32_t nodes, const std::vector<GraphEdge>& edges, NodeLineEffort effort = {}) {
    const NodeLine line = draw_on_line(nodes, edges, 1, effort);
    EXPECT_TRUE(std::ranges::is_permutation(line.order, labels(nodes)));
    EXPECT_TRUE(std::ranges::all_of(line.sides, [](int side) { return side < 2; }));
    EXPECT_EQ(line.crossings, recount(line, edges));
    return line.crossings;
}

TEST(NodeLine, ReachesTheBestKnownCrossingsOfCompleteGraphs) {
    std::uint32_t n = 5;
    for (const int known : {1, 3, 9, 18, 36, 60, 100, 150, 225, 315, 441, 588, 784, 1008, 1296, 1620}) {
        EXPECT_EQ(crossings_found(n, shuffled_graph(n, [](auto, auto) { return true; })), known) << "K" << n;
        ++n;
    }
}

TEST(NodeLine, ReachesTheBestKnownCrossingsOfCompleteBipartiteGraphs) {
    std::uint32_t n = 3;
    for (const int known : {1, 4, 16, 36, 81, 144, 256, 400}) {
        const auto edges = shuffled_graph(2 * n, [&](auto a, auto b) { return a < n && b >= n; });
        EXPECT_EQ(crossings_found(2 * n, edges), known) << "K" << n << "," << n;
        ++n;
    }
}

TEST(NodeLine, DrawsAGridWithoutCrossings) {
    const auto edges = shuffled_graph(16, [](auto a, auto b) { return b == a + 4 || (b == a + 1 && b % 4 != 0); });
    EXPECT_EQ(crossings_found(16, edges), 0);
}

TEST(NodeLine, CountsRightWithLoopsRepeatedEdgesAndLoneNodes) {
    EXPECT_EQ(crossings_found(0, {}), 0);
    Random random(3);
    for (std::uint32_t nodes = 1; nodes < 30; ++nodes) {
        std::vector<GraphEdge> edges(random.below(5 * nodes));
        for (GraphEdge& edge : edges) edge = {random.below(nodes), random.below(nodes)};
        crossings_found(nodes, edges, {2, 100'000});
    }
}

TEST(NodeLine, IsTheSameOnAnyNumberOfThreads) {
    const auto edges = shuffled_graph(24, [](auto a, auto b) { return (a * b) % 3 == 1; });
    const auto draw = [&] {
        const NodeLine line = draw_on_line(24, edges, 7, {8, 100'000});
        return std::pair(line.order, line.sides);
    };
    EXPECT_EQ(on_threads(1, draw), on_threads(4, draw));
}

}  // namespace
}  // namespace weft
