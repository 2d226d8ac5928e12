#include <nlohmann/json.hpp>

#include "engine/report/bound_text.h"
#include "io/files.h"
#include "support/command_test.h"

namespace weft {
namespace {

using testing::HasSubstr;

class LowerBound : public CommandTest {
public:
    int route(const std::string& lines, std::vector<std::string> more = {}) {
        more.insert(more.begin(), {"route", folder.add("m.mcm", "mcm 1\n" + lines), "-o", folder / "out.wires",
                                   "--report", folder / "report.json"});
        return weft(more);
    }
    nlohmann::json report() const { return nlohmann::json::parse(read_file(folder / "report.json")); }

    std::string neck = "grid 9 3\nfixed 4 0\nfixed 4 2\nnet a 0 0 top 8 0 top\nnet b 0 2 top 8 2 top\n";
};

TEST_F(LowerBound, StandsInTheSummaryAndTheReport) {
    ASSERT_EQ(route(neck), 0);
    EXPECT_THAT(err, HasSubstr("lower bound: at least 2 pairs: 2 nets must cross the line x = 4, with room for 1 a"));
    EXPECT_EQ(report()["pairs_lower_bound"], 2);
    EXPECT_EQ(report()["bottleneck"], nlohmann::json::parse(R"({"left": null, "top": null, "right": 4, "bottom": null,
                                                                "nets": 2, "room_per_pair": 1, "top_pins": 0})"));
}

TEST_F(LowerBound, HasNoBottleneckWithoutNets) {
    ASSERT_EQ(route("grid 9 3"), 0);
    EXPECT_EQ(report()["pairs_lower_bound"], 1);
    EXPECT_TRUE(report().at("bottleneck").is_null());
}

TEST_F(LowerBound, ExplainsALimitThatIsTooLow) {
    EXPECT_EQ(route(neck, {"--pairs", "1", "--quiet"}), 1);
    EXPECT_THAT(err, HasSubstr("weft: --pairs 1 is too few; the module needs at least 2 pairs: 2 nets"));
    EXPECT_EQ(route(neck + "pairs 1\n"), 1);
    EXPECT_THAT(err, HasSubstr("weft: the module's `pairs 1` is too few"));
    EXPECT_EQ(route(neck, {"--pairs", "2", "--quiet"}), 0);
    EXPECT_EQ(err, "");
}

TEST_F(LowerBound, SaysWhenNoNumberOfPairsIsEnough) {
    EXPECT_EQ(route("grid 5 1\nfixed 2 0\nnet a 0 0 top 4 0 top"), 1);
    EXPECT_THAT(err, HasSubstr("no number of pairs is enough: 1 net must cross the line x = 2, with no room"));
    EXPECT_EQ(report()["pairs_lower_bound"], 513);
}

TEST_F(LowerBound, NamesOnlyTheSidesWithinTheGrid) {
    Module module;
    module.width = module.height = 10;
    EXPECT_EQ(name_outline(module, {{2, 0}, {8, 4}}), "the outline of 2 ≤ x ≤ 8, 0 ≤ y ≤ 4");
    EXPECT_EQ(name_outline(module, {{-2, 4}, {6, 10}}), "the outline of x ≤ 6, y ≥ 4");
    EXPECT_EQ(name_outline(module, {{-2, 2}, {10, 6}}), "the lines y = 2 and y = 6");
    EXPECT_EQ(name_outline(module, {{4, -2}, {10, 10}}), "the line x = 4");
}

}  // namespace
}  // namespace weft
