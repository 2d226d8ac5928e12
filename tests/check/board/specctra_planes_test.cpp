#include <gmock/gmock.h>

#include "check/board/check_board.h"
#include "route/board/small_board.h"

namespace weft::pcb {
namespace {

Vec in_nanometres(Nanometres x, Nanometres y) { return {x * millimetre, y * millimetre}; }

TEST(SpecctraPlanes, JoinOnlyWhatWiresLeaveWhole) {
    const Board board = board_with("(pin smd 1 2 5) (pin smd 2 18 5) (pin smd 3 10 9)",
                                   "(net G (pins U-1 U-2)) (net S (pins U-3))", "(plane G (rect top 1 3 19 7))");
    EXPECT_THAT(check_board(board, {}).open, testing::IsEmpty());
    const Wiring cut{{{NetId{1}, 0, 200'000, {in_nanometres(10, 9), in_nanometres(10, 1)}}}, {}};
    EXPECT_THAT(check_board(board, cut).open, testing::SizeIs(1));
}

TEST(SpecctraPins, BlockTheInnerLayersThatTheirHolesPass) {
    const Board board = parse_design(R"((pcb test (unit mm)
        (structure (layer top) (layer two) (layer three) (layer bottom) (boundary (rect pcb 0 0 20 10))
            (rule (width 0.2) (clearance 0.2)))
        (placement (component part (place U 0 0 front 0)))
        (library (image part (pin hole 1 10 5)) (padstack hole (shape (circle top 1.2)) (shape (circle two 1.2))))
        (network (net G (pins U-1)) (net S))))",
                                     "test.dsn")
                            .board;
    const Wiring across{{{NetId{1}, 2, 200'000, {in_nanometres(5, 5), in_nanometres(15, 5)}}}, {}};
    EXPECT_THAT(check_board(board, across).faults, testing::SizeIs(1));
}

}  // namespace
}  // namespace weft::pcb
