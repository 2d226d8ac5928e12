#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <numeric>

#include "check/board/check_board.h"
#include "io/rules/rules.h"
#include "kernels/random.h"
#include "route/board/board_router.h"
#include "route/board/small_board.h"

namespace weft::pcb {
namespace {

BoardCheck routed(Board board, const std::string& rules) {
    apply_rules("rules 1\n" + rules, "test.rules", board);
    BoardCheck check = check_board(board, route_board(board, {}).added);
    EXPECT_TRUE(check.faults.empty()) << describe(board, check.faults[0]);
    return check;
}

/// From the left edge to the right one, `rise` higher.
Board pair_board(double rise, double spread = 0.5, const std::string& structure = "") {
    return board_with(fmt::format("(pin finger 1 1 3) (pin finger 2 1 3.5) (pin finger 3 19 {}) (pin finger 4 19 {})",
                                  3 + rise, 3 + rise + spread),
                      "(net D+ (pins U-1 U-3)) (net D- (pins U-2 U-4))", structure);
}

TEST(Pairs, RunSideBySideRoundAnObstacle) {
    const BoardCheck check = routed(pair_board(3, 0.5, "(keepout (rect signal 9 0 11 7))"), "pair 0.25 D+ D-");
    EXPECT_TRUE(check.complete_and_legal());
    EXPECT_GT(check.pairs.at(0).coupled, 0.7);
    EXPECT_LE(check.pairs[0].skew, millimetre / 20);
}

TEST(Pairs, MayComeNearerThanTheirClearance) {
    const BoardCheck check = routed(pair_board(0), "pair 0.1 D?");
    EXPECT_TRUE(check.complete_and_legal());
    EXPECT_GT(check.pairs.at(0).coupled, 0.8);
}

TEST(Pairs, ChangeLayersTogether) {
    const BoardCheck check = routed(pair_board(0, 0.5, "(wire_keepout (rect top 8 0 12 10))"), "pair 0.2 D+ D-");
    EXPECT_TRUE(check.complete_and_legal());
    EXPECT_EQ(check.vias, 4);
    EXPECT_GT(check.pairs.at(0).coupled, 0.55);
}

TEST(Pairs, ChangeSidesWhereTheirPadsDemandIt) {
    const BoardCheck check = routed(pair_board(2, -0.5), "pair 0.2 D+ D-");
    EXPECT_TRUE(check.complete_and_legal());
    EXPECT_GT(check.pairs.at(0).coupled, 0.6);
}

TEST(Pairs, PartWhereOnlySingleWiresFit) {
    const BoardCheck check = routed(
        pair_board(
            0, 0.5,
            "(keepout (rect signal 9 0 11 2)) (keepout (rect signal 9 2.3 11 6)) (keepout (rect signal 9 6.3 11 10))"),
        "pair 0.2 D+ D-");
    EXPECT_TRUE(check.complete_and_legal());
}

TEST(Pairs, RandomPairsAndGroupsAreLegalAndComplete) {
    for (std::uint64_t seed = 0; seed < 8; ++seed) {
        SCOPED_TRACE(seed);
        Random random(seed);
        std::vector<int> places(12);
        std::iota(places.begin(), places.end(), 0);
        random.shuffle(places);
        std::string pins;
        std::string network;
        for (int k = 0; k < 8; ++k) {
            const int row = places[k] / 4;
            const double degrees = 15.0 * random.below(24);
            const double half = 0.25 + 0.05 * random.below(5);
            for (const double side : {-half, half})
                pins += fmt::format("(pin finger (rotate {}) {}{} {} {})", degrees + 90, side < 0 ? 'n' : 'p', k,
                                    2.5 + 5 * (places[k] % 4) + side * std::cos(degrees * std::numbers::pi / 180),
                                    2 + 3 * row + side * std::sin(degrees * std::numbers::pi / 180));
            if (k % 2 == 1)
                network += fmt::format("(net L{0}P (pins U-p{0} U-p{1})) (net L{0}N (pins U-n{0} U-n{1}))", k, k - 1);
        }
        const std::string rules =
            fmt::format("pair {} L1? L3? L5?\nmatch 0.2 L1? L3?\nmatch 0.1 L7?", seed % 2 == 0 ? 0.15 : 0.25);
        EXPECT_TRUE(routed(board_with(pins, network), rules).open.empty());
    }
}

/// Three wires side by side on one layer, the middle one the shortest.
Board bus_board() {
    return board_with(
        "(pin finger 1 1 4.5) (pin finger 2 3 5) (pin finger 3 1 5.5) (pin finger 4 19 4.5) (pin finger 5 15 5) (pin "
        "finger 6 18 5.5)",
        "(net a (pins U-1 U-4)) (net b (pins U-2 U-5)) (net c (pins U-3 U-6))", "(keepout (rect bottom 0 0 20 10))");
}

TEST(Lengths, AGroupMakesRoomForTheMeandersOfItsShortestNet) {
    const BoardCheck check = routed(bus_board(), "match 0.1 a b c");
    EXPECT_TRUE(check.complete_and_legal());
    EXPECT_LE(check.group_skews.at(0), millimetre / 10);
}

TEST(Lengths, AGroupThatALimitHoldsBackIsNamed) {
    const BoardCheck check = routed(bus_board(), "match 0.1 a b c\nmax_length 14 b");
    EXPECT_TRUE(check.open.empty());
    EXPECT_EQ(check.unmatched.size(), 1U);
    EXPECT_FALSE(check.complete_and_legal());
}

/// Its shortest tree is 16 mm from end to end, with a stub of 4.
Board tee() { return board_with("(pin smd 1 2 2) (pin smd 2 18 2) (pin smd 3 10 6)", "(net a (pins U-1 U-2 U-3))"); }

TEST(Lengths, ANetWithAStubLimitHasNoLongStub) { EXPECT_TRUE(routed(tee(), "max_stub 1 a").complete_and_legal()); }

TEST(Lengths, AMainPathLimitIsKeptOrLeavesTheNetOpen) {
    EXPECT_TRUE(routed(tee(), "max_path 19.8 a").complete_and_legal());
    EXPECT_FALSE(routed(tee(), "max_path 15 a").open.empty());
}

TEST(Lengths, TheCheckerMeasuresMainPathAndStub) {
    Board board = tee();
    const Vec fork{10 * millimetre, 2 * millimetre};
    const Wiring added{{{NetId{0}, 0, millimetre / 5, {board.pads[0].at, board.pads[1].at}},
                        {NetId{0}, 0, millimetre / 5, {fork, board.pads[2].at}}},
                       {}};
    board.nets[0].most_path = 16 * millimetre;
    board.nets[0].most_stub = 4 * millimetre;
    EXPECT_TRUE(check_board(board, added).complete_and_legal());
    board.nets[0].most_path = board.nets[0].most_stub = 3 * millimetre;
    const BoardCheck check = check_board(board, added);
    ASSERT_EQ(check.faults.size(), 2U);
    EXPECT_EQ(check.faults[0].rule, BoardRule::main_path);
    EXPECT_NEAR(check.faults[0].found, 16 * millimetre, 10);
    EXPECT_EQ(check.faults[1].rule, BoardRule::stub);
    EXPECT_NEAR(check.faults[1].found, 4 * millimetre, 10);
    EXPECT_EQ(check.net_lengths.at(0), 20 * millimetre);
}

TEST(Pairs, TheCheckerCountsOnlyWhatRunsAtTheGap) {
    Board board = pair_board(0);
    board.pairs.push_back({{NetId{0}, NetId{1}}, 300'000});
    const Wiring added{{{NetId{0}, 0, 200'000, {board.pads[0].at, board.pads[2].at}},
                        {NetId{1}, 0, 200'000, {board.pads[1].at, {10 * millimetre, 3'500'000}}}},
                       {}};
    EXPECT_NEAR(check_board(board, added).pairs.at(0).coupled, 0.5, 1e-6);
    board.pairs[0].gap = 200'000;
    EXPECT_NEAR(check_board(board, added).pairs.at(0).coupled, 0, 1e-6);
}

}  // namespace
}  // namespace weft::pcb
