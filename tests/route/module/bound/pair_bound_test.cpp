#include "route/module/bound/pair_bound.h"

#include <gtest/gtest.h>

#include "../samples.h"
#include "check/module/check.h"
#include "io/wires/wires.h"

namespace weft {
namespace {

/// The pairs of a result that is written by hand, or 0 if it is not complete and legal.
int pairs_of(const Module& module, const std::string& wires) {
    const CheckResult check = check_module(module, parse_wiring("wires 1\n" + wires, "test.wires", module));
    for (const Violation& violation : check.violations) ADD_FAILURE() << describe(module, violation);
    return check.complete_and_legal() ? check.pairs : 0;
}

void add_pair(Module& module, Site from, Site to) {
    module.add_net("n" + std::to_string(module.nets.size()), std::vector<Pin>{{from}, {to}});
}

/// A block of 8 by 8 pins at `corner`, each with a partner of its own far away.
Module block_at(Site corner, int size) {
    Module module;
    module.width = module.height = size;
    for (int k = 0; k < 64; ++k)
        add_pair(module, {corner.x + k % 8 * 2, corner.y + k / 8 * 2}, {400 + k % 8 * 20, 400 + k / 8 * 20});
    return module;
}

TEST(PairBound, IsOneWhereNothingMustCross) {
    EXPECT_EQ(pair_bound(module_from("grid 1 1")), PairBound{});
    EXPECT_EQ(pair_bound(module_from("grid 5 1\nnet a 0 0 top 2 0 top\nnet alone 4 0 top")), PairBound{});
}

TEST(PairBound, AChannelCarriesOneWireAPair) {
    const Module module = module_from("grid 5 3\nfixed 2 0\nfixed 2 2\nnet a 0 0 top 4 0 top\nnet b 0 2 top 4 2 top");
    EXPECT_EQ(pair_bound(module), (PairBound{2, Bottleneck{{-2, -2}, {2, 4}, 2, 1, 0}}));
    EXPECT_EQ(pairs_of(module, "wire a 0 0 0  0 1 0  4 1 0  4 0 0\nwire b 0 2 2  0 1 2  4 1 2  4 2 2"), 2);
}

TEST(PairBound, AnEvenHeightAddsAChannelBeyondTheLastSites) {
    const Module module = module_from("grid 5 4\nfixed 2 0\nfixed 2 2\nnet a 0 0 top 4 0 top\nnet b 0 2 top 4 2 top");
    EXPECT_EQ(pair_bound(module).pairs, 1);
    EXPECT_EQ(pairs_of(module, "wire a 0 0 0  0 1 0  4 1 0  4 0 0\nwire b 0 2 0  0 3 0  4 3 0  4 2 0"), 1);
}

TEST(PairBound, AFixedSiteThatIsListedTwiceCountsOnce) {
    const Module module = module_from("grid 5 3\nfixed 2 0\nfixed 2 0\nnet a 0 0 top 4 0 top\nnet b 0 2 top 4 2 top");
    EXPECT_EQ(pair_bound(module).bottleneck->room_per_pair, 2);
}

TEST(PairBound, ARowOfFreeSitesCarriesAWireBesideAFullChannel) {
    const Module module = module_from(
        "grid 11 3\nfixed 2 2\nfixed 4 2\nfixed 6 2\nfixed 8 2\nnet a 0 0 top 10 0 top\nnet b 0 2 top 10 2 top");
    EXPECT_EQ(pair_bound(module), (PairBound{1, Bottleneck{{-2, -2}, {2, 4}, 2, 2, 0}}));
    EXPECT_EQ(pairs_of(module,
                       "wire b 0 2 0  0 1 0  10 1 0  10 2 0\n"
                       "wire a 0 0 0  2 0 0  2 0 1  3 0 1  3 1 1  4 1 1  4 0 1  4 0 0  6 0 0"
                       "  6 0 1  7 0 1  7 1 1  8 1 1  8 0 1  8 0 0  10 0 0"),
              1);
}

TEST(PairBound, AWireCannotSlipThroughTheGapBetweenTwoFixedSites) {
    const Module module = module_from("grid 5 3\nfixed 2 0\nfixed 2 2\nnet a 0 0 top 4 0 top\nnet b 0 2 top 4 2 top");
    const Wiring wiring = parse_wiring("wires 1\nwire a 0 0 0  0 1 0  4 1 0  4 0 0\nwire b 0 2 1  0 1 1  4 1 1  4 2 1",
                                       "test.wires", module);
    const CheckResult check = check_module(module, wiring);
    ASSERT_FALSE(check.violations.empty());
    EXPECT_EQ(check.violations[0].rule, Rule::adjoining_cross_edges);
}

TEST(PairBound, AWirePassesBelowATopPinByAViaBetweenPairs) {
    const Module module = module_from(
        "grid 5 5\nfixed 2 4\nnet a 0 0 top 4 0 top\nnet b 0 2 top 4 2 top\nnet c 0 4 top 4 4 top\n"
        "net wall 2 0 top 2 2 top");
    EXPECT_EQ(pair_bound(module), (PairBound{2, Bottleneck{{-2, -2}, {2, 6}, 3, 4, 2}}));
    EXPECT_EQ(pairs_of(module,
                       "wire wall 2 0 0  2 1 0  3 1 0  3 2 0  2 2 0\n"
                       "wire a 0 0 1  1 0 1  1 1 1  2 1 1  2 0 1  2 0 2  4 0 2\n"
                       "wire b 0 2 2  0 1 2  4 1 2  4 2 2\nwire c 0 4 0  0 3 0  4 3 0  4 4 0"),
              2);
}

TEST(PairBound, ANetMayCrossThroughItsOwnPin) {
    const Module module = module_from("grid 5 3\nfixed 2 2\nnet a 0 0 top 2 0 through 4 0 top\nnet b 0 2 top 4 2 top");
    EXPECT_EQ(pair_bound(module), (PairBound{1, Bottleneck{{-2, -2}, {2, 4}, 1, 1, 0}}));
    EXPECT_EQ(pairs_of(module, "wire a 0 0 0  2 0 0\nwire a 2 0 0  4 0 0\nwire b 0 2 0  0 1 0  4 1 0  4 2 0"), 1);
}

TEST(PairBound, FindsADenseBlockInTheOpenAtAnEdgeAndInACorner) {
    // The outline of the block's outermost pins has 28 of them and 28 channels, and 36 pins within.
    EXPECT_EQ(pair_bound(block_at({100, 100}, 1001)), (PairBound{2, Bottleneck{{100, 100}, {114, 114}, 36, 56, 28}}));
    EXPECT_EQ(pair_bound(block_at({0, 100}, 1001)), (PairBound{2, Bottleneck{{-2, 100}, {14, 114}, 42, 43, 22}}));
    EXPECT_EQ(pair_bound(block_at({0, 0}, 1001)), (PairBound{3, Bottleneck{{-2, -2}, {14, 14}, 49, 29, 15}}));
}

TEST(PairBound, FindsASmallBlockOnTheLargestGrid) {
    const PairBound bound = pair_bound(block_at({65520, 65520}, most_grid_points));
    EXPECT_EQ(bound, (PairBound{3, Bottleneck{{65520, 65520}, {65536, 65536}, 49, 31, 15}}));
}

TEST(PairBound, IsHopelessWithoutRoomOrBeyondTheDeepestStack) {
    EXPECT_TRUE(pair_bound(module_from("grid 1 5\nfixed 0 2\nnet a 0 0 top 0 4 top")).hopeless());
    Module module = module_from("grid 4001 2\nfixed 2000 0");
    for (int k = 0; k < most_plane_pairs; ++k) add_pair(module, {2 * k, 0}, {4000 - 2 * k, 0});
    EXPECT_EQ(pair_bound(module).pairs, most_plane_pairs);
    EXPECT_FALSE(pair_bound(module).hopeless());
    add_pair(module, {1998, 0}, {2002, 0});
    EXPECT_TRUE(pair_bound(module).hopeless());
}

}  // namespace
}  // namespace weft
