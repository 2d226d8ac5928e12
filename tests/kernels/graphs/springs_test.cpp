#include "kernels/graphs/springs.h"

#include <gtest/gtest.h>

namespace weft {
namespace {

TEST(Springs, AChainBetweenTwoAnchorsStretchesLeastWhereItIsStiff) {
    std::vector<SpringPoint> nodes(3);
    const std::vector<Spring> springs{{0, 1, 2}, {1, 2, 1}};
    const std::vector<Anchor> anchors{{0, {0, 7}, 1}, {2, {7, 0}, 1}};
    relax_springs(nodes, springs, anchors);
    const std::vector<double> expected{2, 3, 5};
    for (std::size_t k = 0; k < nodes.size(); ++k) {
        EXPECT_NEAR(nodes[k][0], expected[k], 0.01);
        EXPECT_NEAR(nodes[k][1], 7 - expected[k], 0.01);
    }
}

}  // namespace
}  // namespace weft
