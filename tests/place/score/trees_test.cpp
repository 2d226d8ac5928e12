#include "place/score/trees.h"

#include <gtest/gtest.h>

#include "kernels/random.h"

namespace weft::placing {
namespace {

TEST(Trees, JoinPinsWhereTheirPartsHaveTurnedThem) {
    Assembly assembly;
    assembly.nets = {{"A"}};
    assembly.parts = {{.name = "R1", .pose = {{10, 0}, 90}, .pins = {{"1", {3, 0}, NetId{0}}}},
                      {.name = "R2", .pins = {{"1", {0, 0}, NetId{0}}, {"2", {0, 5}, NetId{0}}}}};
    EXPECT_EQ(tree_length(assembly), 5 + 12);
}

TEST(Trees, OfManyPointsFollowALatticeThoughSomePointsRepeat) {
    std::vector<Vec> points;
    for (Nanometres k = 0; k < 450; ++k) points.push_back({k % 20 * 50 * millimetre, k / 20 % 20 * 50 * millimetre});
    Random(1).shuffle(points);
    EXPECT_EQ(tree_of(points).size(), 449U);
    EXPECT_EQ(tree_length(points), 399 * 50 * millimetre);
}

}  // namespace
}  // namespace weft::placing
