#include "kernels/graphs/spanning_tree.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <vector>

#include "kernels/graphs/disjoint_sets.h"
#include "kernels/random.h"

namespace weft {
namespace {

int gap(PlanePoint a, PlanePoint b) { return std::abs(a.x - b.x) + std::abs(a.y - b.y); }

int prim_length(std::vector<PlanePoint> outside) {
    std::vector<PlanePoint> inside{outside.back()};
    outside.pop_back();
    int total = 0;
    while (!outside.empty()) {
        std::pair<int, std::size_t> best{1 << 30, 0};
        for (std::size_t k = 0; k < outside.size(); ++k)
            for (const PlanePoint point : inside) best = std::min(best, {gap(point, outside[k]), k});
        total += best.first;
        inside.push_back(outside[best.second]);
        outside.erase(outside.begin() + best.second);
    }
    return total;
}

TEST(SpanningTree, IsAMinimumOneWhereDegreesAreFree) {
    Random random(1);
    for (int trial = 0; trial < 100; ++trial) {
        std::vector<PlanePoint> points(2 + random.below(60));
        for (PlanePoint& point : points)
            point = {static_cast<int>(random.below(40)), static_cast<int>(random.below(40))};
        int length = 0;
        for (const TreeEdge edge : complete_tree(points, {}, 100)) length += gap(points[edge.a], points[edge.b]);
        ASSERT_EQ(length, prim_length(points));
    }
}

TEST(SpanningTree, JoinsALatticeWithinTheDegreeLimitAndKeepsGivenEdges) {
    std::vector<PlanePoint> points(900);
    for (int k = 0; k < 900; ++k) points[k] = {k % 30, k / 30};
    for (const int limit : {2, 3}) {
        std::vector<TreeEdge> edges = complete_tree(points, std::vector<TreeEdge>{{0, 899}}, limit);
        edges.push_back({0, 899});
        ASSERT_EQ(edges.size(), 899U);
        DisjointSets pieces(points.size());
        std::vector<int> degree(points.size());
        for (const TreeEdge edge : edges) {
            ASSERT_TRUE(pieces.join(edge.a, edge.b));
            ASSERT_LE(std::max(++degree[edge.a], ++degree[edge.b]), limit);
        }
    }
}

}  // namespace
}  // namespace weft
