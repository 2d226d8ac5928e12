// What holds for the whole router on any design. The sanitizers run these too.
#include "route/module/router.h"

#include <gtest/gtest.h>

#include <atomic>

#include "check/board/check_board.h"
#include "check/module/check.h"
#include "properties/random_board.h"
#include "route/board/board_router.h"
#include "route/common/search_log.h"
#include "route/module/samples.h"
#include "support/on_threads.h"

namespace weft {
namespace {

RouteOptions any_options(Random& random) {
    RouteOptions options;
    options.effort = random.below(3) == 0 ? Effort::fast : Effort::normal;
    options.seed = random.next();
    if (random.below(3) == 0) options.with = {"escape", "restarts", "exchange"};
    return options;
}

Module random_module(Random& random) {
    const std::array sizes{10 + random.below(50), 10 + random.below(50), 10 + random.below(40), random.below(15)};
    return strewn_module(random.next(), sizes[0], sizes[1], sizes[2], sizes[3]);
}

/// Stops `route(hooks)` again and again, each time a few stages or rounds later, and lets it go on from its log.
auto after_many_stops(const auto& route) {
    std::string bytes;
    for (int steps = 2;; steps *= 4) {
        SearchLog log(bytes);
        std::atomic<bool> stop = false;
        int left = steps;
        RouteHooks hooks{[&](const StageFigures& /*stage*/) { stop = --left <= 0; }, &stop};
        hooks.on_round = [&](std::int64_t /*open*/, std::int64_t /*contested*/) { stop = --left <= 0; };
        hooks.log = &log;
        auto outcome = route(hooks);
        EXPECT_TRUE(log.bytes().starts_with(bytes)) << "the run did not follow its log";
        EXPECT_FALSE(log.has_more());
        bytes = log.bytes();
        if (!outcome.stopped_early) return outcome;
    }
}

class AnyDesign : public testing::TestWithParam<int> {
public:
    Random random{static_cast<std::uint64_t>(GetParam())};
    RouteOptions options = any_options(random);
};
INSTANTIATE_TEST_SUITE_P(Seeded, AnyDesign, testing::Range(0, 16));

TEST_P(AnyDesign, AModuleIsLegalAndTheSameOnAnyThreadsAndAfterAnyStops) {
    const Module module = random_module(random);
    const Wiring wiring = on_threads(1, [&] { return route_module(module, options).wiring; });
    const CheckResult check = check_module(module, wiring);
    ASSERT_TRUE(check.violations.empty()) << describe(module, check.violations[0]);
    EXPECT_LT(std::ssize(check.open), check.connections);
    const auto route = [&](const RouteHooks& hooks) {
        RouteOutcome outcome = on_threads(3, [&] { return route_module(module, options, {}, hooks); });
        EXPECT_TRUE(check_module(module, outcome.wiring).violations.empty());
        return outcome;
    };
    EXPECT_TRUE(after_many_stops(route).wiring == wiring);
}

TEST_P(AnyDesign, ABoardIsMostlyRoutedLegalAndTheSameOnAnyThreadsAndAfterAnyStops) {
    const pcb::Board board = pcb::random_board(random);
    const pcb::Wiring added = on_threads(1, [&] { return route_board(board, options).added; });
    const pcb::BoardCheck check = check_board(board, added);
    ASSERT_TRUE(check.faults.empty()) << describe(board, check.faults[0]);
    // Some pads are walled in, but most are not.
    EXPECT_LT(2 * check.open.size(), check_board(board, {}).open.size());
    const auto route = [&](const RouteHooks& hooks) {
        pcb::BoardOutcome outcome = on_threads(3, [&] { return route_board(board, options, hooks); });
        EXPECT_TRUE(check_board(board, outcome.added).faults.empty());
        return outcome;
    };
    EXPECT_TRUE(after_many_stops(route).added == added);
}

TEST(SearchLog, ThatIsCutOffIsFollowedAsFarAsItGoes) {
    const Module module = strewn_module(1, 60, 60, 30, 0);
    const auto route = [&](SearchLog& log) {
        RouteHooks hooks;
        hooks.log = &log;
        return route_module(module, {}, {}, hooks).wiring;
    };
    SearchLog whole;
    const Wiring wiring = route(whole);
    ASSERT_GT(whole.bytes().size(), 1000);
    SearchLog cut(whole.bytes().substr(0, whole.bytes().size() / 2));
    EXPECT_TRUE(route(cut) == wiring);
    EXPECT_TRUE(cut.bytes() == whole.bytes());
}

}  // namespace
}  // namespace weft
