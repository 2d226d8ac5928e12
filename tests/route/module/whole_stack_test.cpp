#include <gtest/gtest.h>

#include <algorithm>

#include "check/module/check.h"
#include "route/module/router.h"
#include "route/module/samples.h"
#include "route/module/stack/convergence.h"
#include "route/module/stack/corridor_plan.h"

namespace weft {
namespace {

RouteOptions with_effort(Effort effort, int pairs = 0) {
    RouteOptions options;
    options.effort = effort;
    options.most_pairs = pairs;
    return options;
}

CheckResult result_of(const Module& module, const RouteOptions& options) {
    return check_module(module, route_module(module, options).wiring);
}

TEST(Negotiation, SavesPairsOverTheTopDownPassAndCanAimStraightAtThem) {
    int saved = 0;
    for (int pin_share = 24; pin_share <= 48; pin_share += 6) {
        const Module module = strewn_module(5, 61, 61, pin_share, 10);
        const CheckResult normal = result_of(module, with_effort(Effort::normal));
        EXPECT_TRUE(normal.complete_and_legal());
        saved += result_of(module, with_effort(Effort::fast)).pairs - normal.pairs;
        const CheckResult aimed = result_of(module, with_effort(Effort::best, normal.pairs));
        EXPECT_TRUE(aimed.complete_and_legal());
    }
    EXPECT_GT(saved, 0);
}

TEST(Negotiation, LeavesFewerOpenThanTheTopDownPassWhereThePairsAreTooFew) {
    const Module module = strewn_module(5, 61, 61, 24, 10);
    RouteOptions options = with_effort(Effort::normal, 1);
    const CheckResult negotiated = result_of(module, options);
    options.only = {"patterns", "waves", "junctions"};
    EXPECT_TRUE(negotiated.violations.empty());
    EXPECT_GT(negotiated.open.size(), 0U);
    EXPECT_LE(negotiated.open.size(), result_of(module, options).open.size());
}

TEST(Negotiation, StaysLegalWhereHundredsOfWiresWantOneNeck) {
    // Two rows of sites and one channel, which every net must cross in the middle.
    std::string text = "grid 401 3\n";
    for (int k = 0; k < 200; ++k)
        text += "net n" + std::to_string(k) + " " + std::to_string(k / 2 * 2) + " " + std::to_string(k % 2 * 2) +
                " top " + std::to_string(400 - k / 2 * 2) + " " + std::to_string(k % 2 * 2) + " top\n";
    const CheckResult result = result_of(module_from(text), with_effort(Effort::normal, 1));
    EXPECT_TRUE(result.violations.empty());
    EXPECT_EQ(result.open.size(), 198U);  // one passes in the channel, one by a site
}

TEST(Negotiation, MakesAWireThatNeedsAViaBetweenPairs) {
    // One line of points: the wire must go down two layers at the site in the middle.
    const Module module = module_from("grid 5 1\nnet a 0 0 top 4 0 top\n");
    RouteOptions options = with_effort(Effort::fast);
    const CheckResult result = result_of(module, options);
    options.skip = {"complete"};
    EXPECT_EQ(result_of(module, options).open.size(), 1U);
    EXPECT_TRUE(result.complete_and_legal());
    EXPECT_EQ(result.vias, 2);
}

TEST(Negotiation, DrawsAndMendsLongWiresAlongCorridors) {
    std::string text = "grid 2001 1501\n";
    for (int k = 0; k < 40; ++k)
        text += "net n" + std::to_string(k) + " " + std::to_string(2 + k % 8 * 4) + " " +
                std::to_string(2 + k / 8 * 4) + " top " + std::to_string(1990 - k / 8 * 4) + " " +
                std::to_string(k % 2 == 0 ? 1490 - 2 * k : 2 * k) + " top\n";
    const Module module = module_from(text);
    RouteOptions options;
    options.only = {"corridors", "negotiate", "polish"};
    const RouteOutcome outcome = route_module(module, options);
    const CheckResult result = check_module(module, outcome.wiring);
    EXPECT_TRUE(result.complete_and_legal());
    EXPECT_LT(result.length, result.spanning_length * 104 / 100);
    EXPECT_TRUE(std::any_of(outcome.stages.begin(), outcome.stages.end(),
                            [](const StageFigures& stage) { return stage.stage == "corridors" && stage.yield == 40; }));
}

TEST(Polish, LeavesALongWireWithOneVia) {
    EXPECT_EQ(result_of(module_from("grid 2000 2000\nnet a 10 10 top 1900 1800 top\n"), {}).vias, 1);
}

TEST(Polish, ChoosesAShorterTree) {
    const Module module = module_from("grid 25 5\nnet a 0 2 top 20 2 top 22 2 top\n");
    const Wiring chain{{NetId{0}, {{0, 2, 0}, {0, 1, 0}, {22, 1, 0}, {22, 2, 0}}},
                       {NetId{0}, {{20, 2, 0}, {22, 2, 0}}}};
    RouteOptions options;
    options.only = {"polish"};
    EXPECT_EQ(check_module(module, chain).length, 26);
    EXPECT_EQ(check_module(module, route_module(module, options, chain).wiring).length, 24);
}

TEST(Corridors, AvoidTheFullPairAndTheFullTiles) {
    TileLoads loads(SiteGrid(320, 320), 2);
    const auto fill_row_of_tiles = [&](int layer) {
        for (int channel = 80; channel < 96; ++channel)
            loads.add({weft::Run::in_channel({0, channel}, {159, channel}, layer, channel)});
    };
    fill_row_of_tiles(0);
    EXPECT_EQ(loads.plan({0, 88}, {159, 88}).pair, 1);
    EXPECT_EQ(loads.plan({0, 88}, {159, 88}).tiles.size(), 10U);
    fill_row_of_tiles(2);
    EXPECT_EQ(loads.plan({0, 88}, {159, 88}).tiles.size(), 12U);
}

TEST(Convergence, GivesUpOnAStallAndNotOnSteadyProgress) {
    const auto rounds_until_hopeless = [](double kept_each_round) {
        Convergence convergence(Effort::normal, 1000, Regime::opening);
        double overlaps = 1e6;
        int round = 0;
        for (; round < 100 && !convergence.is_hopeless(); ++round, overlaps *= kept_each_round)
            convergence.add_round(400, static_cast<std::int64_t>(overlaps));
        return round;
    };
    EXPECT_EQ(rounds_until_hopeless(0.9), 100);
    EXPECT_LT(rounds_until_hopeless(1.0), 40);
}

TEST(Convergence, GivesUpAtOnceWhereMostWiresAreContested) {
    Convergence convergence(Effort::normal, 1000, Regime::opening);
    convergence.add_round(700, 5000);
    EXPECT_TRUE(convergence.is_hopeless());
}

}  // namespace
}  // namespace weft
