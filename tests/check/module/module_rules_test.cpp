#include <gmock/gmock.h>

#include "check/module/check.h"
#include "io/mcm/mcm.h"
#include "io/rules/rules.h"
#include "io/wires/wires.h"

namespace weft {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

/// The first wire is 10 steps long. The second is 12, and has vias at (12, 4) and (12, 8).
CheckResult check_under(const std::string& rules) {
    Module module = parse_module("mcm 1\ngrid 21 15\nnet a 2 2 top 10 2 top 14 8 top\nnet b 0 0 top 4 0 top", "m");
    apply_rules("rules 1\n" + rules, "r", module);
    const char* const wires =
        "wires 1\nwire a  2 2 0  2 3 0  10 3 0  10 2 0\n"
        "wire a  10 2 0  11 2 0  11 3 0  12 3 0  12 4 0  12 4 1  13 4 1  13 8 1  12 8 1  12 8 0  14 8 0\n";
    return check_module(module, parse_wiring(wires, "w", module));
}

std::vector<std::string_view> broken_under(const std::string& rules) {
    std::vector<std::string_view> names;
    for (const Violation& violation : check_under(rules).violations) names.push_back(name_of(violation.rule));
    return names;
}

TEST(ModuleRulesCheck, EachRuleHoldsUpToItsLimit) {
    EXPECT_THAT(broken_under("max_length 22 a\nvia_spacing 4\nno_vias 0 0 11 14\nchain a 14 8 10 2 2 2"), IsEmpty());
    EXPECT_THAT(broken_under("max_length 21 a"), ElementsAre("too_long"));
    EXPECT_THAT(broken_under("via_spacing 5"), ElementsAre("via_spacing"));
    EXPECT_THAT(broken_under("no_vias 0 0 12 4"), ElementsAre("via_in_region"));
    EXPECT_THAT(broken_under("chain a 10 2 2 2 14 8"), ElementsAre("off_chain"));
}

TEST(ModuleRulesCheck, ASkippedNetIsNamedButNotOpen) {
    const CheckResult result = check_under("skip b");
    EXPECT_TRUE(result.complete_and_legal());
    EXPECT_THAT(result.skipped, ElementsAre(OpenConnection{NetId{1}, PinId{3}, PinId{4}}));
}

}  // namespace
}  // namespace weft
