#include "io/rules/part_rules.h"

#include <gmock/gmock.h>

#include "io/mcm/mcm.h"
#include "io/refusal.h"
#include "io/rules/rules.h"
#include "io/swaps/swaps.h"
#include "support/gate_samples.h"

namespace weft::placing {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class PartRulesFile : public testing::Test {
public:
    PartRulesFile() {
        sample.add("U1", "a b c d").value = "74HC00";
        sample.add("U2", "e f g h").footprint = "Package DIP:DIP-14";
        sample.add("R1", "a vtt").value = "50";
        sample.add("R2", "b vtt").value = "50";
        sample.add("R3", "c vtt").value = "75";
        sample.add("R4", "d gnd").value = "50";
    }
    std::string refusal(const std::string& rules) const {
        return refusal_of([&] { sample.with(rules); });
    }

    GateSample sample;
};

TEST_F(PartRulesFile, ChoosesPartsByReferenceValueAndFootprint) {
    EXPECT_THAT(sample.with("parts value 74*00 footprint *DIP-14\ngate not 2 1\nparts U2\nINNER_GATE not 3..4").gates,
                ElementsAre(Gate{0, "not", {1, 0}}, Gate{1, "not", {1, 0}}, Gate{1, "not", {2, 3}, true}));
}

TEST_F(PartRulesFile, SwapsStayInAPartAndPoolsSpanParts) {
    EXPECT_THAT(sample.with("parts U?\nswap 1 2\npool io 4\nparts R1\npool io *").pools,
                ElementsAre(PinPool{{0, 0}, {0, 1}}, PinPool{{1, 0}, {1, 1}}, PinPool{{0, 3}, {1, 3}, {2, 0}, {2, 1}}));
}

TEST_F(PartRulesFile, TerminatorsAreAlikeOnlyWithOneValueAndSupply) {
    EXPECT_THAT(sample.with("parts R*\nterminator 1").pools,
                testing::UnorderedElementsAre(PinPool{{2, 0}, {3, 0}}, PinPool{{4, 0}}, PinPool{{5, 0}}));
}

TEST_F(PartRulesFile, TheLastOfLockAndFreeHoldsButNotAgainstTheDesign) {
    sample.assembly.parts[3].hold = Hold::locked;
    const std::vector<Part> parts = sample.with("lock *\nfree R1 R2").parts;
    EXPECT_TRUE(parts[0].hold == Hold::locked && !parts[0].is_freed);
    EXPECT_TRUE(parts[2].hold == Hold::none && parts[2].is_freed);
    EXPECT_EQ(parts[3].hold, Hold::locked);
}

TEST_F(PartRulesFile, ReadsTheSameWithAMarkAndWindowsLineEnds) {
    Assembly read = sample.assembly;
    apply_part_rules("\xEF\xBB\xBFrules 1\r\nskip \"a # b\" RESET#\r\nparts U1 # one\r\nswap 1 2\r\n", "r", read);
    EXPECT_EQ(read, sample.with("parts U1\nswap 1 2"));
}

TEST_F(PartRulesFile, RefusesWhatNamesNoPinOrPart) {
    EXPECT_EQ(refusal("parts U* R1\ngate nand 1 2 3"), "r:3: part 'R1' has no pin '3'");
    EXPECT_EQ(refusal("parts U1\nswap 1..4000000000"), "r:3: part 'U1' has no pin '5'");
    EXPECT_EQ(refusal("parts U1\npool io A*"), "r:3: part 'U1' has no pin 'A*'");
    EXPECT_EQ(refusal("lock U9"), "r:2: no part has the reference 'U9'");
    EXPECT_EQ(refusal("parts value 7402"), "r:2: no part has the value '7402'");
    EXPECT_THAT(refusal("swap 1 2"), HasSubstr("r:2: expected a line such as 'parts U1'"));
    EXPECT_THAT(refusal("parts U1\nswap 1"), HasSubstr("at least two pins of part 'U1'"));
    EXPECT_THAT(refusal("parts U1\nswap 1 1"), HasSubstr("named already"));
    EXPECT_THAT(refusal("parts U1\ngate g 1 2\ngate g 3"), HasSubstr("earlier ones of family 'g' have 2"));
    EXPECT_THAT(refusal("parts U1\ngate g 1 2\ngate h 2 1"), HasSubstr("has a gate with these pins already"));
}

TEST_F(PartRulesFile, IsPassedOverByTheOtherCommands) {
    Module module = parse_module("mcm 1\ngrid 21 15\nnet d0 4 4 top 6 6 top", "m");
    apply_rules(
        "rules 1\nlock J1\nfree \"J 2\"\nparts U*\ngate g 1\ninner_gate g 2\nswap 1 2\npool p *\nterminator 1\n"
        "priority 3 d0",
        "r", module);
    EXPECT_EQ(module.rules.nets.at(0).priority, 3);
}

TEST(SwapList, GivesGatesAndThenEachPinOnceWithAwkwardNamesQuoted) {
    GateSample sample;
    Part& part = sample.add("U 1", "a b# \"c - b#");
    part.pins[4].name = "2";
    const Assembly before = sample.with("parts *\ngate not 1 2\ngate not 3 4");
    Assembly after = before;
    for (std::size_t k = 0; k < 5; ++k) after.parts[0].pins[k].net = part.pins[k < 4 ? k ^ 2U : 3].net;
    EXPECT_EQ(count_changed_pins(before, after), 4);
    EXPECT_EQ(format_swaps(before, after, std::vector<std::uint32_t>{1, 0}), R"(swaps 1
gate not was "U 1" 3 4 is "U 1" 1 2
gate not was "U 1" 1 2 is "U 1" 3 4
pin "U 1" 1 was a is """c"
pin "U 1" 2 was "b#" is -
pin "U 1" 3 was """c" is a
pin "U 1" 4 was - is "b#"
)");
}

}  // namespace
}  // namespace weft::placing
