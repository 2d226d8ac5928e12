#include "route/module/router.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <atomic>

#include "check/module/check.h"
#include "route/module/samples.h"
#include "support/on_threads.h"

namespace weft {
namespace {

RouteOptions at(Effort effort) {
    RouteOptions options;
    options.effort = effort;
    return options;
}

CheckResult routed(const Module& module, const RouteOptions& options = {}) {
    return check_module(module, route_module(module, options).wiring);
}

TEST(Router, NeverBreaksARuleOnAnyGridAtAnyEffort) {
    Random random(1);
    for (std::uint64_t seed = 0; seed < 240; ++seed) {
        const int width = 1 + random.below(36);
        const int height = 1 + random.below(36);
        const int pins = 5 + random.below(60);
        const Module module = strewn_module(seed, width, height, pins, random.below(35));
        RouteOptions options = at(static_cast<Effort>(seed % 3));
        options.most_pairs = random.below(4);
        if (seed % 2 == 0) options.with = {"escape", "inner", "outer"};
        const CheckResult result = routed(module, options);
        ASSERT_TRUE(result.violations.empty()) << seed << ": " << describe(module, result.violations[0]);
        ASSERT_TRUE(options.most_pairs == 0 || result.pairs <= options.most_pairs) << seed;
    }
}

TEST(Router, CompletesACrowdedModuleWithTheSameWiresOnAnyThreadCount) {
    const Module module = strewn_module(1, 70, 61, 30, 10);
    for (const Effort effort : {Effort::fast, Effort::normal, Effort::best}) {
        const auto wires_on = [&](int threads) {
            return on_threads(threads, [&] { return route_module(module, at(effort)).wiring; });
        };
        const Wiring wiring = wires_on(1);
        EXPECT_TRUE(check_module(module, wiring).complete_and_legal());
        EXPECT_GT(check_module(module, wiring).pairs, 1);
        EXPECT_EQ(wires_on(2), wiring);
        EXPECT_EQ(wires_on(8), wiring);
    }
}

TEST(Router, StaysLegalWithAnyStageAloneOrLeftOut) {
    const Module module = strewn_module(2, 41, 41, 25, 10);
    for (const std::string_view stage : stage_names()) {
        RouteOptions alone;
        alone.only = {std::string(stage)};
        EXPECT_TRUE(routed(module, alone).violations.empty()) << stage;
        RouteOptions without;
        without.skip = alone.only;
        EXPECT_TRUE(routed(module, without).complete_and_legal()) << stage;
    }
}

TEST(Router, RunsOnlyTheStagesThatAreAskedFor) {
    RouteOptions options;
    options.only = {"waves"};
    for (const StageFigures& figures : route_module(strewn_module(2, 41, 41, 25, 10), options).stages)
        EXPECT_THAT(figures.stage, testing::AnyOf("connect", "bound", "waves", "trace"));
    options.only = {"wavse"};
    EXPECT_THROW(route_module(module_from("grid 3 3\n"), options), std::invalid_argument);
}

TEST(Router, HasNothingToDoForLonePins) {
    EXPECT_TRUE(route_module(module_from("grid 9 9\nnet a 2 2 top\n"), {}).wiring.empty());
}

TEST(Router, WiresANetOfThousandsOfPins) {
    Module module = module_from("grid 301 301\n");
    std::vector<Pin> pins(2500);
    for (int k = 0; k < 2500; ++k) pins[k].site = {6 * (k % 50), 6 * (k / 50)};
    module.add_net("ground", pins);
    const CheckResult result = routed(module);
    EXPECT_TRUE(result.complete_and_legal());
    EXPECT_EQ(result.pairs, 1);
}

TEST(Router, LeavesOpenAPinThatNoViaLeadsTo) {
    const CheckResult result =
        routed(walled_up(module_from("grid 9 9\nnet a 0 0 top 8 8 top\nnet b 0 4 through 6 4 through\n")));
    EXPECT_TRUE(result.violations.empty());
    ASSERT_EQ(result.open.size(), 1U);
    EXPECT_EQ(result.open[0].net, NetId{0});
}

TEST(Router, JoinsTheRestOfANetRoundAPinThatCannotBeReached) {
    const CheckResult result = routed(walled_up(module_from("grid 21 9\nnet a 0 0 top 10 4 top 20 0 top\n")));
    EXPECT_EQ(result.open.size(), 1U);
}

TEST(Router, UsesTheColumnOfAFinishedPinOnThePairBelow) {
    // The only place where b can turn is under a's pin.
    const CheckResult result =
        routed(walled_up(module_from("grid 13 13\nnet a 8 0 top 12 0 top\nnet b 0 0 top 8 8 top\n")));
    EXPECT_TRUE(result.complete_and_legal());
    EXPECT_EQ(result.pairs, 2);
    EXPECT_EQ(result.pins_with_via_below, 1);
}

TEST(Router, FallsBackOnTheExactSearchForAWireThatNeedsAHook) {
    // The wire changes from the channel y = 3 to y = 5 through two sites in the row between them.
    const Module module = walled_up(module_from("grid 19 9\nnet a 0 2 top 18 6 top\n"), {{8, 4}, {10, 4}});
    RouteOptions options = at(Effort::fast);
    options.skip = {"complete"};
    EXPECT_TRUE(routed(module, options).complete_and_legal());
    options.skip = {"complete", "exact"};
    EXPECT_EQ(routed(module, options).open.size(), 1U);
}

TEST(Router, MakesAStraightWireWithTwoBends) {
    const CheckResult result = routed(module_from("grid 21 5\nnet a 2 2 top 18 2 top\n"));
    EXPECT_EQ(result.length, 18);
    EXPECT_EQ(result.vias, 0);
    EXPECT_EQ(result.bends, 2);
}

TEST(Router, MovesAViaFromUnderAPinAndStraightensADetour) {
    const Module module = module_from("grid 13 13\nnet a 0 0 top 10 10 top\nnet b 8 2 top\n");
    const auto tidied = [&](const std::vector<Point>& corners, const char* stage) {
        const Wiring start{{NetId{0}, corners}};
        RouteOptions options;
        options.only = {stage};
        return std::pair(check_module(module, start),
                         check_module(module, route_module(module, options, start).wiring));
    };
    const auto [under, moved] = tidied(
        {{0, 0, 2}, {0, 1, 2}, {8, 1, 2}, {8, 2, 2}, {8, 2, 3}, {9, 2, 3}, {9, 10, 3}, {10, 10, 3}}, "clear-pins");
    EXPECT_EQ(under.pins_with_via_below, 1);
    EXPECT_EQ(moved.pins_with_via_below, 0);
    EXPECT_EQ(moved.length, under.length);

    const auto [bent, straight] = tidied(
        {{0, 0, 0}, {0, 1, 0}, {12, 1, 0}, {12, 2, 0}, {12, 2, 1}, {11, 2, 1}, {11, 10, 1}, {10, 10, 1}}, "straighten");
    EXPECT_EQ(bent.length, 24);
    EXPECT_EQ(straight.length, 20);
}

TEST(Router, GoesOnFromGivenWiresAndKeepsThem) {
    const Module module = strewn_module(3, 61, 61, 30, 10);
    RouteOptions options = at(Effort::fast);
    options.most_pairs = 1;
    const Wiring part = route_module(module, options).wiring;
    ASSERT_FALSE(check_module(module, part).open.empty());
    options.most_pairs = 0;
    EXPECT_TRUE(check_module(module, route_module(module, options, part).wiring).complete_and_legal());

    const Wiring whole = route_module(module, {}).wiring;
    options.only = {"junctions"};
    const CheckResult before = check_module(module, whole);
    const CheckResult after = check_module(module, route_module(module, options, whole).wiring);
    EXPECT_TRUE(after.complete_and_legal());
    EXPECT_EQ(std::tie(after.pairs, after.length, after.vias), std::tie(before.pairs, before.length, before.vias));
}

TEST(Router, NeverLosesAGivenWireThatItCannotAdopt) {
    // A hook backwards from the last column; Weft's own hooks go forwards.
    const Module module = module_from("grid 3 3\nnet a 2 0 top 2 2 top\n");
    const Wiring hook{{NetId{0}, {{2, 0, 0}, {1, 0, 0}, {1, 1, 0}, {2, 1, 0}, {2, 2, 0}}}};
    ASSERT_TRUE(check_module(module, hook).complete_and_legal());
    RouteOptions options;
    options.only = {"polish"};
    EXPECT_EQ(route_module(module, options, hook).wiring, hook);
}

TEST(Router, ReturnsALegalResultWheneverItIsStopped) {
    const Module module = strewn_module(4, 41, 41, 30, 10);
    const std::size_t steps = route_module(module, {}).stages.size();
    for (std::size_t last_step = 1; last_step < steps; last_step += 3) {
        std::atomic<bool> stop = false;
        std::size_t step = 0;
        const RouteOutcome outcome =
            route_module(module, {}, {}, {[&](const StageFigures&) { stop = ++step >= last_step; }, &stop});
        EXPECT_TRUE(check_module(module, outcome.wiring).violations.empty());
        EXPECT_TRUE(outcome.stopped_early || last_step + 4 >= steps);
    }
}

}  // namespace
}  // namespace weft
