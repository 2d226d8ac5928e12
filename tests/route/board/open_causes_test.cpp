#include "route/board/diagnose/open_causes.h"

#include <gmock/gmock.h>

#include "route/board/small_board.h"

namespace weft::pcb {
namespace {

using testing::AllOf;
using testing::HasSubstr;

OpenCause cause_of_first_net(const Board& board, const Wiring& added = {}, std::size_t searches = 1) {
    return explain_open(board, added, std::vector<std::array<std::uint32_t, 2>>{{0, 1}}, searches).at(0);
}

TEST(OpenCauses, NamesThePadsAndTheRuleThatWallAPadIn) {
    const Board board = board_with(
        "(pin smd 1 2 5) (pin smd 2 10 5) (pin smd n 10 6) (pin smd s 10 4) (pin smd e 11 5) (pin smd w 9 5)",
        "(net a (pins U-1 U-2))");
    const OpenCause cause = cause_of_first_net(board);
    EXPECT_EQ(cause.kind, "walled-in");
    EXPECT_EQ(cause.at, board.pads[1].at);
    EXPECT_THAT(cause.text, AllOf(HasSubstr("U-2 is walled in"), HasSubstr("pad U-n"), HasSubstr("pad U-w"),
                                  HasSubstr("must keep 0.2 mm")));
}

TEST(OpenCauses, NamesAKeepout) {
    const Board board =
        board_with("(pin smd 1 2 5) (pin smd 2 10 5)", "(net a (pins U-1 U-2))", "(keepout (rect signal 8 3 12 7))");
    EXPECT_THAT(cause_of_first_net(board).text, HasSubstr("U-2 is walled in by a keep-out"));
}

TEST(OpenCauses, NamesThePlaceAndTheNetThatCrowdsAConnectionOut) {
    const Board board =
        board_with("(pin smd 1 2 5) (pin smd 2 18 5) (pin smd 3 10 0.5) (pin smd 4 10 9.5)",
                   "(net a (pins U-1 U-2)) (net rival (pins U-3 U-4))", "(keepout (rect bottom 0 0 20 10))");
    const Wiring added{{{NetId{1}, 0, millimetre / 5, {board.pads[2].at, board.pads[3].at}}}, {}};
    const OpenCause cause = cause_of_first_net(board, added);
    EXPECT_EQ(cause.kind, "crowded-out");
    EXPECT_LT(std::abs(cause.at.x - 10 * millimetre), millimetre / 2);
    EXPECT_THAT(cause.text, HasSubstr("on top by rival"));
    EXPECT_EQ(cause_of_first_net(board, added, 0).kind, "not-tried");
}

TEST(OpenCauses, NamesALengthLimit) {
    Board board = board_with("(pin smd 1 2 5) (pin smd 2 18 5)", "(net a (pins U-1 U-2))");
    board.nets[0].most_length = 10 * millimetre;
    EXPECT_EQ(cause_of_first_net(board).kind, "too-long");
}

}  // namespace
}  // namespace weft::pcb
