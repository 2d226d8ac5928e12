#include "check/placement/placement.h"

#include <gtest/gtest.h>

#include "support/small_assembly.h"

namespace weft::placing {
namespace {

/// What is wrong with R1, which lies at (5, 5) and reaches from 4 to 8 across, beside R2.
std::string fault_beside(Vec other, const auto& change) {
    Assembly assembly = empty_board(20, 10, 2);
    add_part(assembly, "R1", at_mm(5, 5), {0, 1});
    add_part(assembly, "R2", other, {0, 1});
    change(assembly);
    const std::vector<PlacementFault> faults = check_placement(assembly, {true, false});
    return faults.empty() ? "" : describe(assembly, faults[0]);
}

void as_it_is(Assembly& /*assembly*/) {}

TEST(PlacementCheck, CourtyardsMayTouchButNotOverlap) {
    EXPECT_EQ(fault_beside(at_mm(9, 5), as_it_is), "");
    EXPECT_EQ(fault_beside(at_mm(8.95, 5), as_it_is), "the courtyards of R1 and R2 overlap");
    EXPECT_EQ(fault_beside(at_mm(8.95, 5), [](Assembly& board) { board.parts[1].shapes[0].sides = back; }), "");
}

TEST(PlacementCheck, PadsKeepTheLargerOfTheirClearances) {
    const auto without_courtyard = [](Assembly& board) { board.parts[1].shapes.clear(); };
    EXPECT_EQ(fault_beside(at_mm(8.2, 5), without_courtyard), "");
    EXPECT_EQ(fault_beside(at_mm(8.15, 5), without_courtyard), "the copper of R1 is too near that of R2");
    EXPECT_EQ(fault_beside(at_mm(9, 5), [](Assembly& board) { board.parts[1].pins[0].clearance = 1'100'000; }),
              "the copper of R1 is too near that of R2");
}

TEST(PlacementCheck, FindsAPartInAKeepOutOrOffTheBoard) {
    const auto keep_out = [](Assembly& board) {
        board.obstacles.push_back({Shape::Kind::courtyard, both_sides, rectangle(0, 0, 4.1, 4.1)});
    };
    EXPECT_EQ(fault_beside(at_mm(15, 5), keep_out), "R1 lies in a keep-out");
    for (const double y : {0.65, -3.0})
        EXPECT_EQ(fault_beside(at_mm(15, 5), [&](Assembly& board) { board.parts[0].pose.at = at_mm(5, y); }),
                  "a pad of R1 is off the board or too near its edge");
}

}  // namespace
}  // namespace weft::placing
