#include <gmock/gmock.h>

#include "io/specctra/sample.h"

namespace weft::pcb {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::SizeIs;
using testing::StartsWith;

constexpr NetId a{0}, b{1};

Design with_network(const std::string& more) {
    Sample sample{.library = "(padstack Small (shape (circle signal 400)))"};
    sample.network += more;
    return sample.design();
}

Nanometres between_wires(const Board& board, NetId first, NetId second) {
    return board.clearance(first, Copper::wire, second, Copper::wire);
}

TEST(SpecctraRules, ATypedClearanceHoldsForItsPairOfKindsOnly) {
    const Board board = Sample{.structure =
                                   "(rule (clear 50 (type via_wire)) (clear 70 (type default_smd))"
                                   "(clear 500 (type default_boundary)) (clear 30 (type area_via)))"}
                            .board();
    EXPECT_EQ(board.clearance(a, Copper::wire, b, Copper::via), 50 * um);
    EXPECT_EQ(board.clearance(a, Copper::smd, b, Copper::via), 70 * um);
    EXPECT_EQ(between_wires(board, a, b), 200 * um);
    EXPECT_EQ(board.rules[0].to_edge[index(Copper::wire)], 500 * um);
    EXPECT_THAT(board.rules[0].to_keepout, ElementsAre(0, 0, 30 * um, 0));
}

TEST(SpecctraRules, ANetInheritsFromItsClassAndThatFromTheBoard) {
    const Board board = with_network(
                            "(class Fine 'A' B (circuit (use_via Small) (use_layer Bottom)) (rule (width 90)))"
                            "(net B (rule (width 400)))")
                            .board;
    EXPECT_EQ(board.rules_of(a).width, 90 * um);
    EXPECT_EQ(board.rules_of(b).width, 400 * um);
    EXPECT_EQ(between_wires(board, a, a), 200 * um);
    EXPECT_THAT(board.rules_of(b).vias, ElementsAre(2));
    EXPECT_THAT(board.rules[0].vias, ElementsAre(1));
    EXPECT_EQ(board.nets[1].wire_layers, 0b10U);
}

TEST(SpecctraRules, AClassClearanceOverridesTheTypedOnesOfTheBoard) {
    Sample sample{.structure = "(rule (clearance 50 (type wire_wire)))"};
    sample.network += "(class High A (rule (clearance 900)))";
    EXPECT_EQ(between_wires(sample.board(), a, a), 900 * um);
    EXPECT_EQ(between_wires(sample.board(), b, b), 50 * um);
}

TEST(SpecctraRules, AClassWithoutNetsDoesNotCount) {
    EXPECT_THAT(with_network("(class Spare (rule (width 1)))").board.rules, SizeIs(1));
}

TEST(SpecctraRules, APowerLayerIsOpenOnlyToTheNetsOfItsPlanes) {
    const Board board = Sample{.layers = "(layer Top) (layer In (type power)) (layer Bottom (direction off))",
                               .structure = "(plane B (rect In 0 0 9 9))"}
                            .board();
    EXPECT_EQ(board.nets[0].wire_layers, 0b001U);
    EXPECT_EQ(board.nets[1].wire_layers, 0b011U);
}

TEST(SpecctraRules, AClearanceBetweenClassesHoldsForThatPairAlone) {
    const Design design = with_network(
        "(net C) (net D) (class Low B C) (class High A) (class_class (classes Low High) (rule (clearance 3000)))"
        "(class_class (classes Low Low) (rule (clearance 50 (type wire_wire))))");
    const Board& board = design.board;
    EXPECT_EQ(between_wires(board, a, b), 3000 * um);
    EXPECT_EQ(between_wires(board, b, a), 3000 * um);
    EXPECT_EQ(between_wires(board, a, NetId{3}), 200 * um);
    EXPECT_EQ(between_wires(board, b, NetId{2}), 50 * um);
    EXPECT_EQ(board.clearance(b, Copper::via, NetId{2}, Copper::wire), 200 * um);
    EXPECT_EQ(board.most_clearance(), 3000 * um);
    EXPECT_THAT(design.warnings, SizeIs(0));
}

TEST(SpecctraRules, AClearanceBetweenClassesMayHoldOnOneLayer) {
    const Board board = with_network(
                            "(class Low B) (class High A) (net A (rule (width 300)))"
                            "(class_class (classes Low High) (layer_rule Bottom (rule (clearance 700))))")
                            .board;
    EXPECT_EQ(board.clearance(a, Copper::wire, b, Copper::via, 0), 200 * um);
    EXPECT_EQ(board.clearance(a, Copper::wire, b, Copper::via, 1), 700 * um);
    EXPECT_EQ(between_wires(board, b, a), 700 * um);
}

TEST(SpecctraRules, ALayerRuleHoldsOnItsLayersAlone) {
    const Design design = with_network("(class C A (layer_rule Top (rule (width 100) (clearance 300))))");
    const Board& board = design.board;
    EXPECT_EQ(board.width(a, 0), 100 * um);
    EXPECT_EQ(board.width(a, 1), 250 * um);
    EXPECT_EQ(board.clearance(b, Copper::wire, a, Copper::wire, 0), 300 * um);
    EXPECT_EQ(board.clearance(b, Copper::wire, a, Copper::wire, 1), 200 * um);
    EXPECT_EQ(between_wires(board, a, b), 300 * um);
    EXPECT_EQ(between_wires(board, b, b), 200 * um);
    EXPECT_THAT(design.warnings, SizeIs(0));
}

TEST(SpecctraRules, ALayersOwnRuleRanksBetweenTheBoardsAndAClasss) {
    Sample sample{.layers = "(layer Top) (layer Bottom (rule (width 500)))"};
    sample.network += "(class C B (rule (width 300)))";
    EXPECT_EQ(sample.board().width(a, 0), 250 * um);
    EXPECT_EQ(sample.board().width(a, 1), 500 * um);
    EXPECT_EQ(sample.board().width(b, 1), 300 * um);
}

TEST(SpecctraRules, PriorityLengthAndViaSpacingAreRead) {
    Sample sample{.structure = "(rule (clearance 400 (type via_via_same_net)))"};
    sample.network += "(class C A B (circuit (priority 200) (length 9000)) (rule (clearance 100)))";
    sample.network += "(net B (circuit (priority -1) (length -1)))";
    const Design design = sample.design();
    EXPECT_EQ(design.board.nets[0].priority, 190);
    EXPECT_EQ(design.board.nets[0].most_length, 9000 * um);
    EXPECT_EQ(design.board.nets[1].priority, 0);
    EXPECT_EQ(design.board.nets[1].most_length, 0);
    EXPECT_EQ(design.board.nets[1].class_name, "C");
    EXPECT_EQ(design.board.via_spacing, 400 * um);
    EXPECT_THAT(design.warnings, SizeIs(0));
}

/// Pins 1 to 4 lie in a row, in the order 1, 3, 2, 4.
Design with_net(const std::string& lists) {
    return Sample{.image = "(pin Land 1 0 0) (pin Land 2 2000 0) (pin Land 3 1000 0) (pin Land 4 3000 0)",
                  .network = "(net A " + lists + ")"}
        .design();
}

TEST(SpecctraRules, ALengthRatioIsOfTheDistanceBetweenTwoPins) {
    EXPECT_EQ(with_net("(pins R1-1 R1-2) (circuit (length 1.5 (type ratio)))").board.nets[0].most_length, 3000 * um);
}

TEST(SpecctraRules, AnOrderOrALineOfFromtosIsAChain) {
    const std::string pins = "(pins R1-1 R1-2 R1-3 R1-4)";
    EXPECT_THAT(with_net("(order R1-2 R1-1 R1-4)").board.nets[0].chain, ElementsAre(1, 0, 3));
    EXPECT_THAT(with_net(pins + "(fromto R1-3 R1-1) (fromto R1-2 R1-4) (fromto R1-1 R1-4)").board.nets[0].chain,
                ElementsAre(1, 3, 0, 2));
    for (const char* links : {"(fromto R1-1 R1-2) (fromto R1-1 R1-3) (fromto R1-1 R1-4)", "(fromto R1-1 R1-2)"}) {
        const Design design = with_net(pins + links);
        EXPECT_THAT(design.board.nets[0].chain, SizeIs(0));
        EXPECT_THAT(design.warnings, ElementsAre(StartsWith("a.dsn:10: the 'fromto' of net 'A' is not honoured")));
    }
}

TEST(SpecctraRules, ADaisyRunsFromItsSourceToTheNearestPins) {
    const Net net = with_net("(pins R1-1 R1-2 R1-3 R1-4) (source R1-1) (rule (reorder daisy))").board.nets[0];
    EXPECT_THAT(net.chain, ElementsAre(0, 2, 1, 3));
    EXPECT_TRUE(net.may_reorder_chain);
}

TEST(SpecctraRules, ARegionsClearanceHoldsOnTheWholeBoard) {
    const Design design = Sample{.structure = "(region (rect Top 0 0 9 9) (rule (clearance 350)))"}.design();
    EXPECT_EQ(between_wires(design.board, a, b), 350 * um);
    EXPECT_THAT(design.warnings, ElementsAre(StartsWith("a.dsn:5: the clearance of this 'region'")));
}

TEST(SpecctraRules, EachRuleThatIsNotHonouredIsNamedOnceWithItsLine) {
    Sample sample{.structure = "(grid wire 50) (grid place 50) (rule (clearance 80 (type smd_via_same_net)))"};
    sample.network += "(class C A (circuit (length 900 5)))\n(class D B (circuit (length 800 5))) (pair (nets A B))";
    EXPECT_THAT(
        sample.design().warnings,
        ElementsAre(HasSubstr(":5: clearance of type 'smd_via_same_net'"), HasSubstr(":5: the rule 'grid'"),
                    "a.dsn:10: the minimum of the rule 'length' is not honoured", HasSubstr(":11: the rule 'pair'")));
}

TEST(SpecctraRules, ANetInTwoClassesKeepsWhatTheLaterDoesNotState) {
    const Design design =
        with_network("(class Wide A (rule (width 900) (clearance 700))) (class Far A A B (rule (clearance 500)))");
    EXPECT_EQ(design.board.rules_of(a).width, 900 * um);
    EXPECT_EQ(design.board.rules_of(b).width, 250 * um);
    EXPECT_EQ(between_wires(design.board, a, a), 500 * um);
    EXPECT_THAT(design.warnings, ElementsAre(HasSubstr("class 'Far' shares nets with class 'Wide'")));
}

TEST(SpecctraRules, TheShorterOfTwoLengthsInOneScopeHolds) {
    const Board board =
        with_network("(class C A B (circuit (length 10000) (total_length 90000))) (net B (circuit (length 20000)))")
            .board;
    EXPECT_EQ(board.nets[0].most_length, 10 * millimetre);
    EXPECT_EQ(board.nets[1].most_length, 20 * millimetre);
}

TEST(SpecctraRules, SwitchesAndLocksThatDoNotHoldGetAWarning) {
    const Design design = Sample{.structure = "(autoroute_settings (vias off)) (control (off_grid off))",
                                 .wiring = "(wire (rect Top 0 0 900 900) (net A) (type protect))"}
                              .design();
    EXPECT_THAT(design.warnings, ElementsAre(HasSubstr("'off_grid'"), HasSubstr("'vias'"), HasSubstr("a locked area")));
}

}  // namespace
}  // namespace weft::pcb
