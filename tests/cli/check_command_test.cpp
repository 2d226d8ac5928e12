#include <nlohmann/json.hpp>

#include "support/command_test.h"

namespace weft {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

class CheckCommand : public CommandTest {
public:
    std::string module = folder.add("m.mcm", "mcm 1\ngrid 21 15\nnet \"µ\\ 2 2 top 10 2 top\n");
    std::string wires(const std::string& corners) { return folder.add("w.wires", "wires 1\nwire \"µ\\ " + corners); }
};

TEST_F(CheckCommand, PassesALegalResult) {
    EXPECT_EQ(weft({"check", module, wires("2 2 0  2 3 0  10 3 0  10 2 0")}), 0);
    EXPECT_EQ(out,
              "complete and legal: 1 of 1 connection routed, 0 violations\n"
              "1 pair, length 10 (spanning trees 8), 0 vias, 2 bends\n");
}

TEST_F(CheckCommand, NamesABrokenRule) {
    EXPECT_EQ(weft({"check", module, wires("2 2 0  10 2 0")}), 1);
    EXPECT_THAT(out, StartsWith("violation: net \"µ\\ at (4, 2, 0): passes through a site without a via\nillegal"));
}

TEST_F(CheckCommand, WithoutRoutesEverythingIsOpen) {
    EXPECT_EQ(weft({"check", module}), 1);
    EXPECT_THAT(out, StartsWith("open: net \"µ\\ from (2, 2) to (10, 2)\nincomplete"));
}

TEST_F(CheckCommand, JsonHoldsEveryFaultAndKeepsNamesAsText) {
    EXPECT_EQ(weft({"check", module, wires("2 2 0  4 2 0\nwire stray 0 0 0  2 0 0"), "--json"}), 1);
    const auto report = nlohmann::json::parse(out);
    EXPECT_EQ(report["violations"], 2);
    EXPECT_EQ(report["unrouted"], 1);
    EXPECT_EQ(report["open"].dump(), R"([{"from":[2,2],"net":"\"µ\\","to":[10,2]}])");
    EXPECT_EQ(report["faults"][1].dump(),
              R"({"at":[0,0,0],"net":null,"other_net":null,"rule":"unknown_net","wire":2})");
}

TEST_F(CheckCommand, CutsALongListShortOnlyForPeople) {
    std::string text = "mcm 1\ngrid 99 3\nnet n";
    for (int x = 0; x <= 50; x += 2) text += " " + std::to_string(x) + " 0 top";
    weft({"check", folder.add("row.mcm", text)});
    EXPECT_THAT(out, HasSubstr("open: 5 more"));
    weft({"check", folder / "row.mcm", "--json"});
    EXPECT_EQ(nlohmann::json::parse(out)["open"].size(), 25U);
}

TEST_F(CheckCommand, RefusesUnreadableFiles) {
    EXPECT_THAT(refusal({"check", module, wires("2 2 0  2")}), HasSubstr("w.wires:2: expected a corner's y"));
    EXPECT_THAT(refusal({"check", wires("2 2 0"), module}), HasSubstr("w.wires:1: not a design"));
    EXPECT_THAT(refusal({"check", module, folder / "missing"}), HasSubstr("missing: cannot read"));
    EXPECT_THAT(refusal({"check", module, ""}), HasSubstr("empty"));
}

TEST_F(CommandTest, HelpAndVersionSucceedButAMissingCommandDoesNot) {
    EXPECT_EQ(weft({"--version"}), 0);
    EXPECT_THAT(out, testing::MatchesRegex("weft [0-9.]+\n"));
    EXPECT_EQ(weft({"route", "--help"}), 0);
    EXPECT_THAT(out, HasSubstr("--effort"));
    EXPECT_THAT(refusal({}), HasSubstr("Usage"));
    EXPECT_THAT(refusal({"rout"}), HasSubstr("rout"));
}

}  // namespace
}  // namespace weft
