#include "kernels/graphs/bisection.h"

#include <gmock/gmock.h>

#include <algorithm>

#include "kernels/random.h"

namespace weft {
namespace {

std::size_t cut_of(const std::vector<std::uint8_t>& sides, const std::vector<Hyperedge>& edges) {
    return std::ranges::count_if(edges, [&](const Hyperedge& edge) {
        std::array<bool, 2> reached = edge.is_pinned;
        for (const std::uint32_t node : edge.nodes) reached[sides[node]] = true;
        return reached[0] && reached[1];
    });
}

TEST(Bisection, PartsTwoCliquesAtTheirBridgeAndHeedsAPin) {
    std::vector<Hyperedge> edges{{{3, 4}}, {{0}, {false, true}}};
    for (std::uint32_t a = 0; a < 8; ++a)
        for (std::uint32_t b = a / 4 * 4; b < a; ++b) edges.push_back({{a, b}});
    std::vector<std::uint8_t> sides{1, 1, 0, 1, 0, 1, 0, 0};
    EXPECT_EQ(improve_bisection(sides, edges, std::vector<double>(8, 1), 1), 1);
    EXPECT_THAT(sides, testing::ElementsAre(1, 1, 1, 1, 0, 0, 0, 0));
}

TEST(Bisection, NeverCutsMoreAndKeepsTheBalance) {
    Random random(1);
    for (int trial = 0; trial < 200; ++trial) {
        const std::uint32_t count = 4 + random.below(30);
        std::vector<std::uint8_t> sides(count);
        std::vector<double> weights(count);
        std::vector<Hyperedge> edges(count);
        for (std::uint32_t k = 0; k < count; ++k) {
            sides[k] = random.below(2);
            weights[k] = 1 + random.below(4);
            for (std::uint32_t node = 0; node < count; ++node)
                if (node == k || random.below(count) < 2) edges[k].nodes.push_back(node);
            edges[k].is_pinned = {random.below(8) == 0, random.below(8) == 0};
        }
        const std::vector<std::uint8_t> before = sides;
        const std::size_t cut = improve_bisection(sides, edges, weights, 3);
        EXPECT_EQ(cut, cut_of(sides, edges));
        EXPECT_LE(cut, cut_of(before, edges));
        double shifted = 0;
        for (std::uint32_t k = 0; k < count; ++k) shifted += weights[k] * (sides[k] - before[k]);
        EXPECT_LE(std::abs(shifted), 3);
    }
}

}  // namespace
}  // namespace weft
