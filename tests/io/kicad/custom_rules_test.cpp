#include <gmock/gmock.h>

#include "io/kicad/kicad_sample.h"
#include "io/refusal.h"
#include "model/board/rules/rule_book.h"

namespace weft::pcb {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

std::vector<CustomRule> custom_rules_in(const std::string& text) {
    return KicadSample{.items = two_pads(), .custom_rules = text}.board().book->rules;
}

/// The rule is on line 2.
std::string refusal_of_rule(const std::string& rule) {
    return refusal_of([&] { custom_rules_in("(version 1)\n" + rule); });
}

TEST(CustomRules, AreReadWithTheirLayersSeverityAndArithmetic) {
    const std::vector<CustomRule> rules = custom_rules_in(R"(# it's (mine
        (version 1)
        (rule "High voltage" (layer B.Cu) (severity warning) (constraint clearance (min (1mm + 10mil) * 2)))
        # (rule old)
        (rule legend (constraint silk_clearance (min 1mm))))");
    ASSERT_EQ(rules.size(), 1);
    EXPECT_EQ(rules[0].name, "High voltage");
    EXPECT_EQ(rules[0].layers, 0b10);
    EXPECT_EQ(rules[0].severity, Severity::warning);
    EXPECT_EQ(rules[0].clauses.at(0).limits.least, 2'508'000);
}

TEST(CustomRules, AreTheSameWithAByteOrderMarkAndWindowsLineEnds) {
    const std::string rule = R"((rule a (condition "A.NetName == 'A'") (constraint track_width (min 1mm))))";
    EXPECT_EQ(custom_rules_in("\xef\xbb\xbf(version 1)\r\n# note\r\n\r\n" + rule + "\r\n"),
              custom_rules_in("(version 1)" + rule));
}

TEST(CustomRules, WhatKicadOrWeftCannotFollowIsRefusedWithItsLine) {
    const auto says = [](const std::string& words) { return AllOf(StartsWith("a.kicad_dru:2:"), HasSubstr(words)); };
    EXPECT_THAT(refusal_of_rule("(rule a (constraint warp (min 1mm)))"), says("'warp' is no constraint"));
    EXPECT_THAT(refusal_of_rule("(rule a (constraint clearance (min 1)))"), says("unit"));
    EXPECT_THAT(refusal_of_rule("(rule a (layer Nowhere) (constraint clearance (min 1mm)))"), says("no layer"));
    EXPECT_THAT(refusal_of_rule(R"((rule a (condition "A.Colour == 'red'") (constraint disallow via)))"),
                says("'Colour' is no property"));
    EXPECT_THAT(refusal_of_rule(R"x((rule a (condition "A.isRed()") (constraint disallow via)))x"),
                says("'isRed' is no function"));
    EXPECT_THAT(refusal_of_rule("(rule a (constraint disallow via)) # why"), says("a line to itself"));
}

TEST(CustomRules, SetTheSizesOfTheNetsThatTheyName) {
    const Board board = KicadSample{.items = two_pads(), .custom_rules = R"((version 1)
        (rule wide (condition "A.NetName == 'A'") (constraint track_width (min 0.5mm) (opt 0.7mm)))
        (rule front (layer B.Cu) (condition "A.NetName == 'B'") (constraint disallow track via)))"}
                            .board();
    EXPECT_EQ(board.width(NetId{0}, 0), 700'000);
    EXPECT_EQ(board.width(NetId{1}, 0), 200'000);
    EXPECT_EQ(board.nets[1].wire_layers, 0b01);
}

}  // namespace
}  // namespace weft::pcb
