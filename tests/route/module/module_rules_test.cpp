#include <gmock/gmock.h>

#include <algorithm>

#include "check/module/check.h"
#include "io/rules/rules.h"
#include "route/module/router.h"
#include "route/module/samples.h"
#include "support/on_threads.h"

namespace weft {
namespace {

Module under(const std::string& rules, Module module) {
    apply_rules("rules 1\n" + rules, "r", module);
    return module;
}

/// Gives each net a priority, and some a chain, a length limit or a skip.
void add_random_net_rules(Module& module, Random& random) {
    for (const Net& net : module.nets) {
        NetRules& rules = module.rules.nets.emplace_back();
        rules.priority = static_cast<int>(random.below(3));
        rules.is_skipped = random.below(8) == 0;
        if (random.below(3) == 0) rules.most_length = 1 + random.below(30 * net.pin_count);
        if (random.below(2) == 0)
            for (std::uint32_t k = 0; k < net.pin_count; ++k) rules.chain.push_back(PinId(index(net.first_pin) + k));
    }
}

TEST(RouterUnderRules, NeverBreaksOneAndLosesNothingOnResuming) {
    Random random(1);
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        Module module = strewn_module(seed, 9 + random.below(30), 9 + random.below(30), 5 + random.below(25), 5);
        module.most_pairs = 3;
        module.rules.via_spacing = random.below(7);
        if (seed % 2 == 0) module.rules.without_vias = {{{3, 4}, {12, 11}}};
        add_random_net_rules(module, random);
        RouteOptions options;
        options.effort = seed % 3 == 0 ? Effort::fast : Effort::normal;
        const Wiring wiring = route_module(module, options).wiring;
        const CheckResult check = check_module(module, wiring);
        ASSERT_TRUE(check.violations.empty()) << seed << ": " << describe(module, check.violations[0]);
        for (const Wire& wire : wiring) ASSERT_FALSE(module.rules.of(wire.net).is_skipped) << seed;

        for (NetRules& rules : module.rules.nets) rules.is_skipped = !rules.is_skipped;
        const Wiring resumed = route_module(module, options, wiring).wiring;
        ASSERT_TRUE(check_module(module, resumed).violations.empty()) << seed;
        const auto is_old = [&](const Wire& wire) { return module.rules.of(wire.net).is_skipped; };
        ASSERT_EQ(std::count_if(resumed.begin(), resumed.end(), is_old), std::ssize(wiring)) << seed;
    }
}

TEST(RouterUnderRules, CompletesAModuleWithTheSameWiresOnAnyThreadCount) {
    const Module module = under("via_spacing 4\nno_vias 20 20 30 30\npriority 1 n1*", strewn_module(1, 70, 61, 6, 2));
    const auto wires_on = [&](int threads) {
        return on_threads(threads, [&] { return route_module(module, {}).wiring; });
    };
    const Wiring wiring = wires_on(1);
    EXPECT_TRUE(check_module(module, wiring).complete_and_legal());
    EXPECT_EQ(wires_on(8), wiring);
}

TEST(RouterUnderRules, TheOnlyChannelGoesToTheHigherPriority) {
    const Module module = walled_up(module_from("grid 13 3\npairs 1\nnet a 0 0 top 10 0 top\nnet b 2 2 top 12 2 top"));
    for (const NetId net : {NetId{0}, NetId{1}})
        EXPECT_THAT(route_module(under("priority 1 " + module.net(net).name, module), {}).wiring,
                    testing::ElementsAre(testing::Field(&Wire::net, net)));
}

}  // namespace
}  // namespace weft
