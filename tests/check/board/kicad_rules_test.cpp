#include <gmock/gmock.h>

#include "check/board/check_board.h"
#include "io/kicad/kicad_sample.h"

namespace weft::pcb {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

// The clearance is 0.2 mm, both rules on holes are 0.25 mm, and the edge asks for 0.5 mm.

std::vector<BoardRule> broken(const Board& board, const Wiring& added) {
    std::vector<BoardRule> rules;
    const BoardCheck check = check_board(board, added);
    for (const BoardFault& fault : check.faults) rules.push_back(fault.rule);
    for (const BoardFault& fault : check.warnings)
        if (fault.rule == BoardRule::hole_spacing) rules.push_back(fault.rule);
    return rules;
}

/// By a track of net A along the line at `y`.
std::vector<BoardRule> broken_by_track(const std::string& items, double y, Nanometres width = 200'000) {
    return broken(KicadSample{items}.board(), {{{NetId{0}, 0, width, {kicad_place(2, y), kicad_place(18, y)}}}, {}});
}

/// By a via of net A at (x, 5), with a hole of 0.3 mm.
std::vector<BoardRule> broken_by_via(const std::string& items, double x, Nanometres diameter = 500'000) {
    Board board = KicadSample{items}.board();
    for (LayerFigure& disc : board.padstacks[0].figures) disc.figure.radius = diameter / 2;
    return broken(board, {{}, {{NetId{0}, 0, kicad_place(x, 5)}}});
}

TEST(HoleRules, ABareSlotIsAnEdge) {
    const std::string slot =
        footprint("(pad 1 np_thru_hole oval (at 10 3) (size 1 4) (drill oval 1 4) (layers *.Mask))");
    EXPECT_THAT(broken_by_track(slot, 5.6), IsEmpty());
    EXPECT_THAT(broken_by_track(slot, 5.59), ElementsAre(BoardRule::edge));
}

TEST(HoleRules, APlatedHoleConcernsOnlyOtherNets) {
    const auto pad = [](const std::string& net) {
        return footprint("(pad 1 thru_hole circle (at 10 4) (size 2.02 2.02) (drill 2) (layers *.Cu) (net " + net +
                         "))");
    };
    EXPECT_THAT(broken_by_track(pad("2"), 5.34), ElementsAre(BoardRule::hole_clearance));
    EXPECT_THAT(broken_by_track(pad("1"), 5.34), IsEmpty());
}

TEST(HoleRules, AViasHoleKeepsClearOfCopperAndOfItsOwnNetsHoles) {
    const std::string pad = footprint("(pad 1 smd rect (at 10 5) (size 2 2) (layers B.Cu) (net 2) (clearance 0.1))");
    EXPECT_THAT(broken_by_via(pad, 11.4), IsEmpty());
    EXPECT_THAT(broken_by_via(pad, 11.39), ElementsAre(BoardRule::hole_clearance));
    const std::string via = "(via (at 10 5) (size 0.5) (drill 0.3) (net 1))";
    EXPECT_THAT(broken_by_via(via, 10.55), IsEmpty());
    EXPECT_THAT(broken_by_via(via, 10.54), ElementsAre(BoardRule::hole_spacing));
}

TEST(LocalClearance, ReplacesTheClassesEitherWay) {
    const auto pad = [](const std::string& clearance) {
        return footprint("(pad 1 smd rect (at 10 4) (size 2 2) (layers F.Cu) (net 2) (clearance " + clearance + "))");
    };
    EXPECT_THAT(broken_by_track(pad("0.1"), 5.2), IsEmpty());
    EXPECT_THAT(broken_by_track(pad("2"), 7.09), ElementsAre(BoardRule::clearance));
}

TEST(Graphics, AreCopperOfNoNet) {
    const std::string line = "(gr_line (start 5 4.9) (end 9 4.9) (width 0.2) (layer F.Cu))";
    EXPECT_THAT(broken_by_track(line, 5.3), IsEmpty());
    EXPECT_THAT(broken_by_track(line, 5.29), ElementsAre(BoardRule::clearance));
}

TEST(Minimums, AndNotTheClassesSayWhatIsLegal) {
    EXPECT_THAT(broken_by_track("", 5, 200'000), IsEmpty());
    EXPECT_THAT(broken_by_track(two_pads(), 5, 190'000), ElementsAre(BoardRule::width));
    EXPECT_THAT(broken_by_via("", 5, 500'000), IsEmpty());
    EXPECT_THAT(broken_by_via("", 5, 490'000), ElementsAre(BoardRule::via_diameter, BoardRule::annular_width));
}

}  // namespace
}  // namespace weft::pcb
