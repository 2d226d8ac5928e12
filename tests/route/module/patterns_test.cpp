#include "route/module/top_down/patterns.h"

#include <gtest/gtest.h>

#include "check/module/check.h"
#include "route/module/router.h"
#include "samples.h"
#include "support/on_threads.h"

namespace weft {
namespace {

Wiring patterns_on_one_pair(const Module& module, int threads) {
    RouteOptions options;
    options.only = {"patterns", "local-search", "junctions"};
    options.most_pairs = 1;
    return on_threads(threads, [&] { return route_module(module, options).wiring; });
}

TEST(Patterns, WiresEveryBlockWhenThereIsRoomForAll) {
    Module module;
    module.width = module.height = 400;
    for (int x = 0; x < module.width; x += 10)
        for (int y = 0; y < module.height; y += 10)
            module.add_net("n" + std::to_string(x * module.height + y),
                           std::vector<Pin>{{{x, y}, PinKind::top}, {{x + 4 + y % 4, y + 4}, PinKind::top}});
    const Wiring wiring = patterns_on_one_pair(module, 2);
    EXPECT_GT(wiring.size(), Thoroughness::of(Effort::normal).most_in_one_graph);
    EXPECT_TRUE(check_module(module, wiring).complete_and_legal());
}

TEST(Patterns, SettlesClashesBetweenBlocksAlikeOnAnyThreadCount) {
    const Module module = strewn_module(1, 300, 300, 15, 5);
    ASSERT_GT(module.pins.size() / 3, Thoroughness::of(Effort::normal).most_in_one_graph);
    const Wiring wiring = patterns_on_one_pair(module, 1);
    EXPECT_FALSE(wiring.empty());
    EXPECT_TRUE(check_module(module, wiring).violations.empty());
    EXPECT_EQ(patterns_on_one_pair(module, 2), wiring);
    EXPECT_EQ(patterns_on_one_pair(module, 8), wiring);
}

}  // namespace
}  // namespace weft
