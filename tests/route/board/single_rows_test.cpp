#include <fmt/core.h>
#include <gtest/gtest.h>

#include "check/board/check_board.h"
#include "route/board/board_router.h"
#include "route/board/small_board.h"

namespace weft::pcb {
namespace {

/// Three slots of three pins each: a1 is at (3, 2), and c3 at (17, 8).
Board backplane(const std::string& network, const std::string& structure = "") {
    std::string pins;
    for (int slot = 0; slot < 3; ++slot)
        for (int row = 0; row < 3; ++row)
            pins += fmt::format("(pin hole {}{} {} {})", "abc"[slot], row + 1, 3 + 7 * slot, 2 + 3 * row);
    return board_with(pins, network, structure);
}

Wiring routed_by_rows_alone(const Board& board) {
    RouteOptions options;
    options.only = {"single-row"};
    return route_board(board, options).added;
}

TEST(SingleRows, ABusAndAWirePastAPinNeedNoVia) {
    const Board board = backplane("(net bus (pins U-a1 U-b1 U-c1)) (net past (pins U-a2 U-c2))");
    const Wiring added = routed_by_rows_alone(board);
    EXPECT_TRUE(check_board(board, added).complete_and_legal());
    EXPECT_TRUE(added.vias.empty());
}

TEST(SingleRows, NetsThatChangeRowsGetViasBetweenTheSlots) {
    const Board board = backplane("(net down (pins U-a3 U-b1)) (net up (pins U-a1 U-b3))");
    const Wiring added = routed_by_rows_alone(board);
    EXPECT_TRUE(check_board(board, added).complete_and_legal());
    EXPECT_EQ(added.vias.size(), 4U);
}

TEST(SingleRows, WhatAKeepoutBlocksIsLeftToTheSearch) {
    const Board board = backplane("(net bus (pins U-a2 U-b2))", "(keepout (rect signal 6 4 7 6))");
    EXPECT_TRUE(routed_by_rows_alone(board).tracks.empty());
    RouteOptions options;
    options.with = {"single-row"};
    EXPECT_TRUE(check_board(board, route_board(board, options).added).complete_and_legal());
}

/// Each of four rows of 17 pins is a net, and so are the two pads of each of `strays` pairs that lie in no row.
std::int64_t wires_drawn_unasked(int strays) {
    std::string pins;
    std::string network;
    for (int row = 0; row < 4; ++row) {
        network += fmt::format("(net row{} (pins", row);
        for (int column = 0; column < 17; ++column) {
            pins += fmt::format("(pin via {}_{} {} {})", row, column, 2 + column, 1 + 1.5 * row);
            network += fmt::format(" U-{}_{}", row, column);
        }
        network += "))";
    }
    for (int k = 0; k < strays; ++k) {
        pins += fmt::format("(pin smd a{0} {1} 7.5) (pin smd b{0} {1} 9)", k, 0.8 + 1.1 * k);
        network += fmt::format("(net stray{0} (pins U-a{0} U-b{0}))", k);
    }
    const Board board = board_with(pins, network);
    RouteOptions options;
    options.effort = Effort::fast;
    const auto result = route_board(board, options);
    EXPECT_TRUE(check_board(board, result.added).complete_and_legal());
    for (const StageFigures& stage : result.stages)
        if (stage.stage == "single-row") return stage.yield;
    return -1;
}

TEST(SingleRows, UnaskedTheyAreDrawnOnlyWhereTheyNearlyCompleteTheBoard) {
    EXPECT_EQ(wires_drawn_unasked(0), 64);
    EXPECT_EQ(wires_drawn_unasked(17), 0);
}

}  // namespace
}  // namespace weft::pcb
