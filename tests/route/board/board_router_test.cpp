#include "route/board/board_router.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <string>

#include "check/board/check_board.h"
#include "io/specctra/specctra.h"
#include "kernels/random.h"
#include "route/board/small_board.h"
#include "support/on_threads.h"

namespace weft::pcb {
namespace {

BoardCheck result_of(const Board& board) { return check_board(board, route_board(board, {}).added); }

/// Pads of both kinds off any grid, in nets of two to four.
Board strewn_board(std::uint64_t seed) {
    Random random(seed);
    std::vector<int> places(36);
    for (int k = 0; k < 36; ++k) places[k] = k;
    random.shuffle(places);
    std::string pins;
    std::string network = "(net n0 (pins";
    for (int k = 0; k < 24; ++k) {
        const int row = places[k] / 9;
        const double x = 1.7 + 2 * (places[k] % 9) + 0.001 * random.below(400);
        const double y = 1.7 + 2 * row + 0.001 * random.below(400);
        pins += std::string("(pin ") + (k % 3 == 0 ? "hole" : "smd") + " (rotate " + std::to_string(random.below(90)) +
                ") " + std::to_string(k) + " " + std::to_string(x) + " " + std::to_string(y) + ")";
        if (k > 0 && k % 2 == 0 && random.below(3) > 0) network += ")) (net n" + std::to_string(k) + " (pins";
        network += " U-" + std::to_string(k);
    }
    return board_with(pins, network + ")) (class wide n0 (rule (width 0.5) (clearance 0.25)))");
}

TEST(BoardRouter, CompletesStrewnBoardsWithinTheirRules) {
    for (std::uint64_t seed = 0; seed < 12; ++seed) {
        const Board board = strewn_board(seed);
        const BoardCheck result = result_of(board);
        EXPECT_TRUE(result.faults.empty()) << seed << ": " << describe(board, result.faults[0]);
        EXPECT_TRUE(result.open.empty()) << seed;
    }
}

TEST(BoardRouter, GivesTheSameWiresOnAnyThreadCount) {
    const Board board = strewn_board(20);
    const auto wires_on = [&](int threads) {
        return on_threads(threads, [&] { return route_board(board, {}).added; });
    };
    const Wiring wiring = wires_on(1);
    EXPECT_TRUE(wires_on(2) == wiring);
    EXPECT_TRUE(wires_on(8) == wiring);
}

TEST(BoardRouter, CrossesAWireKeepoutOnTheOtherLayer) {
    const BoardCheck result = result_of(board_with("(pin smd 1 2 5) (pin smd 2 18 5)", "(net a (pins U-1 U-2))",
                                                   "(wire_keepout (rect top 9 0 11 10))"));
    EXPECT_TRUE(result.complete_and_legal());
    EXPECT_EQ(result.vias, 2);
}

TEST(BoardRouter, JoinsTheRestOfANetRoundAPadThatIsWalledIn) {
    const BoardCheck result = result_of(board_with("(pin smd 1 2 5) (pin smd 2 10 5) (pin smd 3 18 5)",
                                                   "(net a (pins U-1 U-2 U-3))", "(keepout (rect signal 8 3 12 7))"));
    EXPECT_TRUE(result.faults.empty());
    EXPECT_EQ(result.open.size(), 1U);
}

TEST(BoardRouter, DropsToAPlaneByShortVias) {
    const BoardCheck result = result_of(
        board_with("(pin smd 1 2 5) (pin smd 2 18 5)", "(net a (pins U-1 U-2))", "(plane a (rect bottom 0 0 20 10))"));
    EXPECT_TRUE(result.complete_and_legal());
    EXPECT_EQ(result.vias, 2);
    EXPECT_LT(result.length, 3 * millimetre);
}

TEST(BoardRouter, NecksAWideWireDownAtAFinePad) {
    const Board board = board_with("(pin finger 1 5 4.5) (pin finger 2 5 5) (pin finger 3 5 5.5) (pin hole 4 15 5)",
                                   "(net a (pins U-2 U-4)) (class power a (rule (width 1)))");
    const Wiring added = route_board(board, {}).added;
    EXPECT_TRUE(check_board(board, added).complete_and_legal());
    EXPECT_TRUE(std::any_of(added.tracks.begin(), added.tracks.end(),
                            [](const Track& track) { return track.width < millimetre; }));
}

TEST(BoardRouter, EndsOnTheTipOfAPadWhoseCentreIsTooNearItsNeighbours) {
    EXPECT_TRUE(result_of(board_with("(pin finger 1 5 4.57) (pin finger 2 5 5) (pin finger 3 5 5.43) (pin hole 4 15 5)",
                                     "(net a (pins U-2 U-4))"))
                    .complete_and_legal());
}

TEST(BoardRouter, GivesUpOneOfTwoNetsThatMustCrossOnOneLayer) {
    const BoardCheck result =
        result_of(board_with("(pin smd 1 0.5 5) (pin smd 2 19.5 5) (pin smd 3 10 0.5) (pin smd 4 10 9.5)",
                             "(net a (pins U-1 U-2)) (net b (pins U-3 U-4))", "(keepout (rect bottom 0 0 20 10))"));
    EXPECT_TRUE(result.faults.empty());
    EXPECT_EQ(result.open.size(), 1U);
}

TEST(BoardRouter, EveryEffortAndChoiceOfStagesIsLegal) {
    const Board board = strewn_board(21);
    for (const Effort effort : {Effort::fast, Effort::best}) {
        RouteOptions options;
        options.effort = effort;
        EXPECT_TRUE(check_board(board, route_board(board, options).added).complete_and_legal());
    }
    for (const char* const stage : {"patterns", "waves"}) {
        RouteOptions options;
        options.only = {stage};
        const BoardCheck result = check_board(board, route_board(board, options).added);
        EXPECT_TRUE(result.faults.empty()) << stage;
        EXPECT_LT(std::ssize(result.open), result.connections) << stage;
    }
}

TEST(BoardRouter, FansOutARowWhosePitchIsThatOfItsWires) {
    std::string pins;
    std::string network;
    for (int k = 0; k < 6; ++k) {
        pins += fmt::format("(pin thin a{0} 0.713 {1}) (pin hole b{0} 12 {2})", k, 4.037 + 0.4 * k, 1 + 1.6 * k);
        network += fmt::format("(net n{0} (pins U-a{0} U-b{0}))", k);
    }
    // The pads of another row, which is off the first one's lattice.
    for (int k = 0; k < 7; ++k) pins += fmt::format("(pin thin c{} 19 {})", k, 4 + 0.4 * k);
    const BoardCheck result =
        result_of(board_with(pins, network + "(net c (pins U-c0 U-c1 U-c2 U-c3 U-c4 U-c5 U-c6))"));
    EXPECT_TRUE(result.complete_and_legal());
    EXPECT_EQ(result.vias, 0);
}

TEST(BoardRouter, LeavesTurnedPadsAlongTheirAxis) {
    std::string pins;
    std::string network;
    for (int k = 0; k < 3; ++k) {
        pins += fmt::format("(pin thin (rotate 30) a{0} {1} {2}) (pin hole b{0} 12 {3})", k, 5 - 0.205 * k,
                            4 + 0.355 * k, 3 + 2 * k);
        network += fmt::format("(net n{0} (pins U-a{0} U-b{0}))", k);
    }
    EXPECT_TRUE(result_of(board_with(pins, network)).complete_and_legal());
}

TEST(BoardRouter, ThreadsAGapThatIsBarelyWideEnough) {
    EXPECT_TRUE(result_of(board_with("(pin smd 1 2 2) (pin smd 2 18 8)", "(net a (pins U-1 U-2))",
                                     "(keepout (rect signal 9 0 11 4.941)) (keepout (rect signal 9 5.145 11 10))"))
                    .complete_and_legal());
}

TEST(BoardRouter, JoinsTheDesignsOwnTrackWhereItIsNearest) {
    Board board = board_with("(pin smd 1 2 5) (pin smd 2 18 5) (pin smd 3 10 8)", "(net a (pins U-1 U-2 U-3))");
    board.wiring.tracks.push_back({NetId{0}, 0, millimetre / 5, {board.pads[0].at, board.pads[1].at}, Lock::protect});
    const BoardCheck result = result_of(board);
    EXPECT_TRUE(result.complete_and_legal());
    EXPECT_LT(result.length, 20 * millimetre);
}

/// One net from the top to the last layer but one, and one that crosses it there.
Board stack_of(int layers, const std::string& vias, const std::string& structure = "") {
    std::string names;
    for (int k = 0; k < layers; ++k) names += fmt::format("(layer L{} (type signal))", k);
    return parse_design(fmt::format(R"((pcb test (resolution um 10) (unit mm)
        (structure {0} (boundary (rect pcb 0 0 10 6)) (via {1}) (rule (width 0.2) (clearance 0.2)) {3})
        (placement (component part (place U 0 0 front 0)))
        (library (image part (pin top 1 1 3) (pin deep 2 9 3) (pin top 3 5 1) (pin top 4 5 5))
            (padstack through (shape (circle signal 0.6))) (padstack blind (shape (circle L0 0.6)) (shape (circle L{2} 0.6)))
            (padstack top (shape (circle L0 0.8))) (padstack deep (shape (circle L{2} 0.8))))
        (network (net a (pins U-1 U-2)) (net b (pins U-3 U-4)))))",
                                    names, vias, std::max(0, layers - 2), structure),
                        "test.dsn")
        .board;
}

TEST(BoardRouter, RoutesAnyNumberOfLayers) {
    for (const int layers : {1, 3, 5, most_layers}) {
        const Board board = stack_of(layers, "through");
        EXPECT_TRUE(check_board(board, route_board(board, {}).added).complete_and_legal()) << layers;
    }
}

TEST(BoardRouter, TakesABlindViaWhereAThroughOneMayNotStand) {
    const Board board = stack_of(3, "through blind", "(keepout (rect L2 0 0 10 6))");
    const Wiring added = route_board(board, {}).added;
    EXPECT_TRUE(check_board(board, added).complete_and_legal());
    ASSERT_EQ(added.vias.size(), 1U);
    EXPECT_EQ(board.padstacks[added.vias[0].padstack].name, "blind");
}

TEST(BoardRouter, StaggersViasThroughAStack) {
    Board board = stack_of(4, "through");
    board.rules[0].vias.clear();
    for (const int layer : {0, 1}) {
        const Figure disc = Figure::disc({}, 300'000);
        board.rules[0].vias.push_back(static_cast<std::uint32_t>(board.padstacks.size()));
        board.padstacks.push_back({fmt::format("down{}", layer), {{layer, disc}, {layer + 1, disc}}});
    }
    for (Rules& rules : board.rules) rules.vias = board.rules[0].vias;
    EXPECT_TRUE(result_of(board).complete_and_legal());
}

TEST(BoardRouter, TakesASmallerViaOnlyWhereThePreferredOneDoesNotFit) {
    for (const Nanometres radius : {millimetre / 2, 3 * millimetre}) {
        Board board = stack_of(3, "through");
        const Figure disc = Figure::disc({}, radius);
        for (Rules& rules : board.rules)
            rules.vias.insert(rules.vias.begin(), static_cast<std::uint32_t>(board.padstacks.size()));
        board.padstacks.push_back({"big", {{0, disc}, {1, disc}, {2, disc}}});
        const Wiring added = route_board(board, {}).added;
        ASSERT_EQ(added.vias.size(), 1U);
        EXPECT_EQ(board.padstacks[added.vias[0].padstack].name, radius < millimetre ? "big" : "through");
    }
}

TEST(BoardRouter, KeepsTheLinksOfAChainOffItsOtherPads) {
    Board board = board_with("(pin finger 1 5 4.5) (pin finger 2 5 5) (pin finger 3 5 5.5) (pin hole 4 5 8)",
                             "(net a (pins U-1 U-2 U-3 U-4))");
    board.nets[0].chain = {2, 0, 1, 3};
    const BoardCheck result = result_of(board);
    EXPECT_TRUE(result.faults.empty()) << describe(board, result.faults[0]);
    EXPECT_TRUE(result.open.empty());
}

TEST(BoardRouter, KeepsRandomChainsInOrder) {
    std::size_t open = 0;
    for (std::uint64_t seed = 0; seed < 16; ++seed) {
        Board board = strewn_board(seed);
        for (std::uint32_t k = 0; k < board.pads.size(); ++k) board.nets[index(board.pads[k].net)].chain.push_back(k);
        const BoardCheck result = result_of(board);
        EXPECT_TRUE(result.faults.empty()) << seed << ": " << describe(board, result.faults[0]);
        open += result.open.size();
    }
    EXPECT_LE(open, 2U);  // of some 240; a wide chain does not always fit
}

/// On one layer, one of its nets has to go round the other.
Board cross() {
    return board_with("(pin smd 1 7 5) (pin smd 2 13 5) (pin smd 3 10 2) (pin smd 4 10 8)",
                      "(net a (pins U-1 U-2)) (net b (pins U-3 U-4))", "(keepout (rect bottom 0 0 20 10))");
}

bool is_straight(const Wiring& wiring, std::uint32_t net) {
    return std::all_of(wiring.tracks.begin(), wiring.tracks.end(),
                       [&](const Track& track) { return track.net != NetId{net} || track.points.size() == 2; });
}

TEST(BoardRouter, TheNetWithAPriorityOrALengthLimitGoesStraight) {
    for (const std::uint32_t net : {0, 1})
        for (const bool by_priority : {true, false}) {
            Board board = cross();
            board.nets[net].priority = by_priority ? 1 : 0;
            board.nets[net].most_length = by_priority ? 0 : 7 * millimetre;
            const Wiring added = route_board(board, {}).added;
            EXPECT_TRUE(check_board(board, added).complete_and_legal());
            EXPECT_TRUE(is_straight(added, net)) << net << by_priority;
        }
}

TEST(BoardRouter, KeepsViasAsFarApartAsAsked) {
    Board board = board_with("(pin smd 1 2 5) (pin smd 2 18 5)", "(net a (pins U-1 U-2))",
                             "(wire_keepout (rect top 9.9 0 10.1 10))");
    board.via_spacing = 3 * millimetre;
    const BoardCheck result = result_of(board);
    EXPECT_TRUE(result.complete_and_legal());
    EXPECT_EQ(result.vias, 2);
}

TEST(BoardRouter, GivesUpTheOneNetThatIsInTheWayOfTwo) {
    const BoardCheck result = result_of(board_with(
        "(pin smd 1 0.5 5) (pin smd 2 19.5 5) (pin smd 3 7 0.5) (pin smd 4 7 9.5) (pin smd 5 13 0.5) (pin smd 6 13 "
        "9.5)",
        "(net a (pins U-1 U-2)) (net b (pins U-3 U-4)) (net c (pins U-5 U-6))", "(keepout (rect bottom 0 0 20 10))"));
    EXPECT_TRUE(result.faults.empty());
    EXPECT_EQ(result.open.size(), 1U);
}

}  // namespace
}  // namespace weft::pcb
