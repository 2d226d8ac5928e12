#include <gmock/gmock.h>

#include "check/board/check_board.h"
#include "route/board/board_router.h"
#include "route/board/diagnose/open_causes.h"
#include "route/board/small_board.h"
#include "support/on_threads.h"

namespace weft::pcb {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::SizeIs;

constexpr NetId ground{0};
constexpr Nanometres width = millimetre / 5;

Board poured_on(Board board, std::initializer_list<int> layers) {
    for (const int layer : layers)
        board.planes.push_back(
            {ground, {layer, board.area}, Filling{width, width, PourContact::thermal, width, width}});
    return board;
}

/// The wire of net b runs from edge to edge between the two pads of the ground.
Board crossed(const std::string& structure = "") {
    return board_with("(pin smd 1 2 5) (pin smd 2 18 5) (pin smd 3 10 0.6) (pin smd 4 10 9.4)",
                      "(net gnd (pins U-1 U-2)) (net b (pins U-3 U-4))", structure);
}

Wiring complete_routing(const Board& board) {
    Wiring added = route_board(board, {}).added;
    EXPECT_TRUE(check_board(board, added).complete_and_legal());
    return added;
}

TEST(PourRouting, PadsThatThePourJoinsGetNoWire) {
    const Board board = poured_on(board_with("(pin smd 1 2 5) (pin smd 2 18 5)", "(net gnd (pins U-1 U-2))"), {0});
    EXPECT_EQ(complete_routing(board), Wiring{});
}

TEST(PourRouting, PadsReachAPourOnAnotherLayerByVias) {
    EXPECT_THAT(complete_routing(poured_on(crossed(), {1})).vias, SizeIs(2));
}

TEST(PourRouting, APourThatAWireCutsInTwoIsStitched) {
    Board board = poured_on(crossed(), {0});
    const Wiring added = complete_routing(board);
    EXPECT_THAT(added.vias, SizeIs(2));
    EXPECT_LT(check_board(board, added).length, 14 * millimetre);
    board.wiring = added;
    EXPECT_EQ(complete_routing(board), Wiring{});
}

TEST(PourRouting, PiecesAreStitchedWhereNoWireCanLeaveTheirPads) {
    const Board board = poured_on(crossed("(keepout (rect signal 1 4 3 6)) (keepout (rect signal 17 4 19 6))"), {0, 1});
    Board open_to_pours = board;
    for (Keepout& keepout : open_to_pours.keepouts) keepout.bars_pours = false;
    const Wiring added = complete_routing(open_to_pours);
    EXPECT_THAT(added.vias, SizeIs(2));
    EXPECT_THAT(added.tracks, SizeIs(1));
}

TEST(PourRouting, AWireGivesWayWhereNoStitchFits) {
    // The ground may have no via, and has only the top.
    Board board = poured_on(crossed(), {0});
    board.nets[0].wire_layers = 1;
    for (const Via& via : complete_routing(board).vias) EXPECT_NE(via.net, ground);
}

TEST(PourRouting, IsTheSameOnAnyNumberOfThreads) {
    const Board board = poured_on(crossed(), {0, 1});
    const auto route = [&] { return route_board(board, {}).added; };
    EXPECT_EQ(on_threads(1, route), on_threads(4, route));
}

TEST(PourRouting, TheCauseOfAnOpenPadNamesWhatCutsThePour) {
    const Board board = poured_on(crossed("(keepout (rect bottom 0 0 20 10))"), {0});
    const Wiring added{{{NetId{1}, 0, width, {board.pads[2].at, board.pads[3].at}}}, {}};
    const OpenCause cause = explain_open(board, added, std::vector<std::array<std::uint32_t, 2>>{{0, 1}}, 1).at(0);
    EXPECT_EQ(cause.kind, "crowded-out");
    EXPECT_THAT(cause.text, AllOf(HasSubstr("the pour does not join them"), HasSubstr("on top by b")));
}

}  // namespace
}  // namespace weft::pcb
