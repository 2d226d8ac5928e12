#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "check/module/check.h"
#include "io/mcm/mcm.h"
#include "io/wires/wires.h"

namespace weft {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::IsEmpty;

Module module_of(const std::string& lines) { return parse_module("mcm 1\ngrid 21 15\n" + lines, "module"); }
CheckResult check(const Module& module, const std::string& wires) {
    return check_module(module, parse_wiring("wires 1\n" + wires, "wires", module));
}

/// Net a has pins at (2, 2) and (10, 2); `more` adds lines to the module.
std::vector<std::string> faults(const std::string& wires, const std::string& more = "") {
    const Module module = module_of("net a 2 2 top 10 2 top\n" + more);
    std::vector<std::string> lines;
    for (const Violation& violation : check(module, wires).violations) lines.push_back(describe(module, violation));
    return lines;
}

const char* const on_top = "wire a  2 2 0  2 3 0  10 3 0  10 2 0\n";
/// From layer 2 down to layer 4 at the site (6, 4).
const char* const with_vias =
    "wire a  2 2 2  2 3 2  6 3 2  6 4 2  6 4 4  6 5 4  9 5 4  9 4 4  10 4 4  10 4 5  10 2 5\n";

TEST(Check, MeasuresALegalResult) {
    const CheckResult result = check(module_of("net a 2 2 top 10 2 top\nnet b 6 4 top"), with_vias);
    EXPECT_TRUE(result.complete_and_legal());
    EXPECT_EQ(result.connections, 1);
    EXPECT_EQ(result.pairs, 3);
    EXPECT_EQ(result.length, 14);
    EXPECT_EQ(result.vias, 3);
    EXPECT_EQ(result.bends, 5);
    EXPECT_EQ(result.spanning_length, 8);
    EXPECT_EQ(result.pins_with_via_below, 1);
}

TEST(Check, AModuleWithNothingToJoinIsComplete) {
    EXPECT_TRUE(check(module_of(""), "").complete_and_legal());
    EXPECT_TRUE(check(module_of("fixed 0 0\nfixed 0 0\nnet a 2 2 top"), "").complete_and_legal());
}

TEST(Check, ACornerOnAStraightLineIsNoBend) {
    const CheckResult result = check(module_of("net a 2 2 top 10 2 top"), "wire a 2 2 0  2 3 0  5 3 0  10 3 0  10 2 0");
    EXPECT_TRUE(result.complete_and_legal());
    EXPECT_EQ(result.bends, 2);
}

TEST(Check, ANetMustExist) {
    EXPECT_THAT(faults("wire z 2 2 0  4 2 0"), ElementsAre("wire number 1 at (2, 2, 0): the module has no such net"));
}

TEST(Check, ALegRunsAlongOneAxis) {
    for (const char* wire : {"wire a 2 2 0  10 2 1", "wire a 2 2 0", "wire a 2 2 0  2 2 0  10 2 0"})
        EXPECT_THAT(faults(wire), ElementsAre("net a at (2, 2, 0): a leg does not run along one axis"));
    const CheckResult no_corners = check_module(module_of("net a 2 2 top"), {Wire{}});
    EXPECT_EQ(no_corners.violations.at(0).rule, Rule::crooked_leg);
}

TEST(Check, AWireStaysOnTheGrid) {
    EXPECT_THAT(faults("wire a 2 2 0  2 15 0"), ElementsAre("net a at (2, 15, 0): off the grid"));
    EXPECT_THAT(faults("wire a 2 2 0  2 2 1024"), ElementsAre("net a at (2, 2, 1024): off the grid"));
    EXPECT_THAT(faults("wire a -2147483648 2 0  2147483647 2 0"),
                ElementsAre("net a at (-2147483648, 2, 0): off the grid"));
}

TEST(Check, AWireJoinsTwoPinsOfItsNet) {
    EXPECT_THAT(faults("wire a 2 2 0  4 2 0", "net b 4 2 top"),
                ElementsAre("net a at (4, 2, 0): does not join two pins of its net"));
    EXPECT_THAT(faults("wire a 2 2 0  3 2 0  3 3 0  2 3 0  2 2 0"),
                ElementsAre("net a at (2, 2, 0): does not join two pins of its net"));
}

TEST(Check, AWireNeitherStartsNorEndsWithAVia) {
    EXPECT_THAT(faults("wire a 2 2 0  2 2 2  2 3 2  10 3 2  10 2 2"),
                ElementsAre("net a at (2, 2, 0): starts or ends with a via"));
    EXPECT_THAT(faults("wire a 2 2 2  2 3 2  10 3 2  10 2 2  10 2 0"),
                ElementsAre("net a at (10, 2, 0): starts or ends with a via"));
}

TEST(Check, WiresShareNoPoint) {
    const std::string other = "net b 4 4 top 8 4 top";
    EXPECT_THAT(faults(std::string(on_top) + "wire b 4 4 0  4 3 0  8 3 0  8 4 0", other),
                Contains("net b at (4, 3, 0): point used twice (net a)"));
    EXPECT_THAT(faults(std::string(on_top) + "wire b 4 4 2  4 3 2  8 3 2  8 4 2", other), IsEmpty());
}

TEST(Check, ViasShareASiteOnlyOnDifferentLayers) {
    const std::string other = "net b 4 4 top 6 6 top";
    EXPECT_THAT(faults(std::string(with_vias) + "wire b 4 4 0  6 4 0  6 4 1  6 6 1", other), IsEmpty());
    EXPECT_THAT(faults(std::string(with_vias) + "wire b 4 4 0  6 4 0  6 4 3  6 6 3", other),
                Contains("net a at (6, 4, 2): point used twice (net b)"));
}

TEST(Check, AWireDoesNotMeetItself) {
    EXPECT_THAT(faults("wire a 2 2 0  2 3 0  11 3 0  10 3 0  10 2 0"),
                ElementsAre("net a at (10, 3, 0): point used twice (net a)"));
}

TEST(Check, FixedSitesAndThroughPinsTakeTheirWholeColumn) {
    EXPECT_THAT(faults(with_vias, "fixed 6 4"), Contains("net a at (6, 4, 2): enters a pin or fixed column"));
    EXPECT_THAT(faults(with_vias, "net b 6 4 through"),
                Contains("net a at (6, 4, 2): enters a pin or fixed column (net b)"));
}

TEST(Check, ATopPinTakesItsColumnDownToItsDeepestWire) {
    const std::string other = "net b 6 4 top 8 4 top 6 6 top";
    EXPECT_THAT(faults(std::string(with_vias) + "wire b 6 4 1  6 6 1", other), IsEmpty());
    EXPECT_THAT(faults(std::string(with_vias) + "wire b 6 4 2  8 4 2", other),
                ElementsAre("net a at (6, 4, 2): enters a pin or fixed column (net b)"));
    EXPECT_THAT(faults("wire a 2 2 0  4 2 0  4 2 2  4 3 2  10 3 2  10 2 2", "net b 4 2 top"),
                ElementsAre("net a at (4, 2, 0): enters a pin or fixed column (net b)"));
}

TEST(Check, AViaStandsOnASite) {
    EXPECT_THAT(faults("wire a 2 2 0  2 3 0  5 3 0  5 3 2  10 3 2  10 2 2"),
                ElementsAre("net a at (5, 3, 0): via off a site"));
}

TEST(Check, AWireLeavesASiteByAVia) {
    EXPECT_THAT(faults("wire a 2 2 0  10 2 0"), ElementsAre("net a at (4, 2, 0): passes through a site without a via"));
    EXPECT_THAT(faults("wire a 2 2 0  4 2 0  4 3 0  10 3 0  10 2 0"),
                ElementsAre("net a at (4, 2, 0): passes through a site without a via"));
}

TEST(Check, CrossEdgesDoNotAdjoin) {
    for (const char* wire : {"wire b 4 4 0  4 6 0", "wire b 4 4 0  4 5 0  4 6 0"})
        EXPECT_THAT(faults(wire, "net b 4 4 top 4 6 top"), ElementsAre("net b at (4, 5, 0): two cross edges adjoin"));
}

TEST(Check, ARunHasAtMostTwoCrossEdges) {
    EXPECT_THAT(faults("wire a 2 2 0  2 3 0  5 3 0  5 1 0  10 1 0  10 2 0"),
                Contains("net a at (5, 1, 0): more than two cross edges between vias"));
}

TEST(Check, AtMostThreeWiresAttachToAPinOnOneLayer) {
    const std::string star = "net b 8 8 top 6 8 top 10 8 top 6 10 top 10 6 top";
    const std::string three = "wire b 8 8 0  6 8 0\nwire b 8 8 0  10 8 0\nwire b 8 8 0  8 9 0  6 9 0  6 10 0\n";
    EXPECT_THAT(faults(three + "wire b 8 8 2  8 7 2  10 7 2  10 6 2", star), IsEmpty());
    EXPECT_THAT(faults(three + "wire b 8 8 0  8 7 0  10 7 0  10 6 0", star),
                ElementsAre("net b at (8, 8, 0): more than three wires at a pin on one layer"));
}

TEST(Check, AResultKeepsToTheModulesPairs) {
    EXPECT_THAT(faults(with_vias, "pairs 3"), IsEmpty());
    EXPECT_THAT(faults(with_vias, "pairs 2"), ElementsAre("net a at (6, 4, 4): deeper than the module's pairs"));
}

TEST(Check, NamesTheShortestLinkBetweenThePiecesOfANet) {
    const Module module = module_of("net a 2 2 top 10 2 top 12 8 top");
    const CheckResult result = check(module, std::string(on_top) + "wire a 2 2 0  2 1 0  10 1 0  10 2 0");
    EXPECT_THAT(result.violations, IsEmpty());
    ASSERT_EQ(result.open.size(), 1U);
    EXPECT_EQ(describe(module, result.open[0]), "net a from (10, 2) to (12, 8)");
}

}  // namespace
}  // namespace weft
