#include <gmock/gmock.h>

#include "io/mcm/mcm.h"
#include "io/refusal.h"
#include "io/rules/rules.h"
#include "io/specctra/sample.h"

namespace weft {
namespace {

using pcb::um;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

Module module_with(const std::string& rules) {
    Module module = parse_module("mcm 1\ngrid 21 15\nnet clk 2 2 top 16 10 top 20 2 top\nnet d0 4 4 top 6 6 top", "m");
    apply_rules("rules 1\n" + rules, "r", module);
    return module;
}

class BoardRulesFile : public testing::Test {
public:
    pcb::Board with(const std::string& rules) {
        pcb::Board board = sample.board();
        warnings = apply_rules("rules 1\n" + rules, "r", board);
        return board;
    }
    std::vector<std::string> skipped_by(const std::string& rules) {
        std::vector<std::string> names;
        for (const pcb::Net& net : with(rules).nets)
            if (net.is_skipped) names.push_back(net.name);
        return names;
    }
    std::string refusal(const std::string& rules) {
        return refusal_of([&] { with(rules); });
    }

    pcb::Sample sample{.image = "(pin Land 1 0 0) (pin Land 2 2000 0) (pin Land 3 1000 0)",
                       .network =
                           "(net A (pins R1-1 R1-2 R1-3)) (net A#) (net \"D 1\") (net D[2]) (net D*) (net \xb5V)"
                           "(class Power A# (rule (width 900))) (net A# (rule (width 800)))"};
    std::vector<std::string> warnings;
};

TEST_F(BoardRulesFile, NetsGoByNamePatternOrClass) {
    EXPECT_THAT(skipped_by("skip A# \"D 1\"  # not A"), ElementsAre("A#", "D 1"));
    EXPECT_THAT(skipped_by("SKIP D*"), ElementsAre("D*"));
    EXPECT_THAT(skipped_by("skip D[?] *1"), ElementsAre("D 1", "D[2]"));
    EXPECT_THAT(skipped_by("skip class P*"), ElementsAre("A#"));
    EXPECT_THAT(skipped_by("skip µV"), ElementsAre("\xb5V"));
    EXPECT_THAT(skipped_by("only A*\nskip A\nonly D?* ?V"), ElementsAre("A"));
}

TEST_F(BoardRulesFile, LengthsAreMillimetres) {
    const pcb::Board board = with("max_length 12.5 A\r\nvia_spacing .3\r\nno_vias 3 4 1 2\r\nchain A R1-3 R1-1 R1-2");
    EXPECT_EQ(board.nets[0].most_length, 12500 * um);
    EXPECT_EQ(board.via_spacing, 300 * um);
    EXPECT_THAT(board.nets[0].chain, ElementsAre(2, 0, 1));
    ASSERT_EQ(board.keepouts.size(), 2U);
    EXPECT_FALSE(board.keepouts[1].bars_wires);
    EXPECT_EQ(board.keepouts[1].area.figure.box().low, pcb::microns(1000, 2000));
}

TEST_F(BoardRulesFile, TheDesignHoldsFirstAndThenTheLastLine) {
    sample.network += "(net A (circuit (length 9000)))";
    const pcb::Board board = with("max_length 5 A*\nmax_length 7 A#");
    EXPECT_EQ(board.nets[0].most_length, 9000 * um);
    EXPECT_EQ(board.nets[1].most_length, 7000 * um);
    EXPECT_THAT(warnings, ElementsAre("r:2: the design's own length for net 'A' holds instead"));
}

TEST_F(BoardRulesFile, AMistakeIsNamedWithItsLine) {
    EXPECT_EQ(refusal("\npriority 1 A B"), "r:3: unknown net 'B'; the nearest is 'A'");
    EXPECT_THAT(refusal("only X*"), StartsWith("r:2: no net matches 'X*'"));
    EXPECT_EQ(refusal("only class Defualt"), "r:2: no net is in class 'Defualt'; the nearest is 'default'");
    EXPECT_EQ(refusal("chain A R1-1 R1-2"), "r:2: the chain leaves out pin 'R1-3'");
    EXPECT_THAT(refusal("chain A R1-1 R1-9"), StartsWith("r:2: net 'A' has no pin 'R1-9'"));
    EXPECT_THAT(refusal("skip \"D 1\nskip A"), StartsWith("r:2: the closing quote"));
    EXPECT_THAT(refusal("via_spacing 0,5"), HasSubstr("found '0,5'"));
    EXPECT_THAT(refusal("max_length -1 A"), HasSubstr("above 0"));
    EXPECT_THAT(refusal("no_vias 1 -9 2 -8"), HasSubstr("outside the board"));
    EXPECT_THAT(refusal("shield A A#"), HasSubstr("unknown keyword 'shield'"));
    EXPECT_THAT(refusal("pair 0.2 A A"), HasSubstr("at least two nets"));
    EXPECT_THAT(refusal("match 0 A A#"), HasSubstr("above 0"));
}

TEST(ModuleRulesFile, PinsGoByTheirPlaces) {
    const ModuleRules rules = module_with("chain clk 16 10  2 2  20 2\npriority -3 d?\nno_vias 8 2 4 6").rules;
    EXPECT_THAT(rules.nets[0].chain, ElementsAre(PinId{1}, PinId{0}, PinId{2}));
    EXPECT_EQ(rules.nets[1].priority, -3);
    EXPECT_THAT(rules.without_vias, ElementsAre(SiteBox{{4, 2}, {8, 6}}));
    EXPECT_THAT(refusal_of([] { module_with("chain clk 4 4"); }), StartsWith("r:2: net 'clk' has no pin at (4, 4)"));
    EXPECT_THAT(refusal_of([] { module_with("skip class x"); }), HasSubstr("no classes"));
}

TEST_F(BoardRulesFile, ARegionWithoutViasLetsPoursIn) {
    EXPECT_FALSE(with("no_vias 3 4 1 2").keepouts.at(0).bars_pours);
}

TEST_F(BoardRulesFile, TheLastLineOnAPairSetsItsClearance) {
    sample.network = "(net P (pins R1-1)) (net N (pins R1-2))";
    const auto clearance = [&](const std::string& rules) {
        return with(rules).clearance(NetId{0}, pcb::Copper::wire, NetId{1}, pcb::Copper::wire);
    };
    EXPECT_EQ(clearance("pair 0.05 P N\nunpair P"), 200 * um);
    EXPECT_EQ(clearance("pair 0.05 P N\npair 0.15 P N"), 150 * um);
    std::string often;
    for (int k = 0; k < 20; ++k) often += "pair 0.15 P N\n";
    EXPECT_EQ(clearance(often + "pair 0.05 P N"), 50 * um);
}

}  // namespace
}  // namespace weft
