#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "../samples.h"
#include "check/module/check.h"
#include "route/module/bound/pair_bound.h"
#include "route/module/router.h"

namespace weft {
namespace {

/// A small module that a wall with few openings cuts in two, or cuts a corner from. Most nets cross the wall.
Module walled_module(std::uint64_t seed) {
    Random random(seed);
    const auto below = [&](int bound) { return static_cast<int>(random.below(bound)); };
    const bool corner = below(3) == 0;
    Module module;
    module.width = 21 + below(12);
    module.height = corner ? 21 + below(12) : 3 + below(8);
    const Site wall{8 + 2 * below(3), corner ? 6 + 2 * below(3) : module.height};
    std::vector<Site> inside;
    std::vector<Site> outside;
    for (int x = 0; x < module.width; x += 2)
        for (int y = 0; y < module.height; y += 2) {
            if (x < wall.x && y < wall.y)
                inside.push_back({x, y});
            else if (x > wall.x || y > wall.y || below(5) == 0)
                outside.push_back({x, y});
            else
                module.fixed.push_back({x, y});
        }
    random.shuffle(inside);
    random.shuffle(outside);
    for (int nets = 3 + below(14); nets > 0 && inside.size() > 1 && outside.size() > 1; --nets) {
        std::vector<Pin> pins;
        const auto take = [&](std::vector<Site>& sites) {
            pins.push_back({sites.back(), below(6) == 0 ? PinKind::through : PinKind::top});
            sites.pop_back();
        };
        take(inside);
        take(outside);
        if (below(5) == 0) take(below(2) == 0 ? inside : outside);
        module.add_net("n" + std::to_string(nets), pins);
    }
    if (below(2) == 0) return module;
    std::swap(module.width, module.height);
    for (Site& site : module.fixed) std::swap(site.x, site.y);
    for (Pin& pin : module.pins) std::swap(pin.site.x, pin.site.y);
    return module;
}

/// Counts point by point what the definition says.
Bottleneck recount(const Module& module, Site low, Site high) {
    const auto depth = [&](Site p) { return std::min({p.x - low.x, high.x - p.x, p.y - low.y, high.y - p.y}); };
    Bottleneck neck{low, high};
    std::set<Site> blocked(module.fixed.begin(), module.fixed.end());
    for (const Net& net : module.nets) {
        std::set<int> sides;
        for (const Pin& pin : module.pins_of(net)) {
            sides.insert(std::clamp(depth(pin.site), -1, 1));
            if (pin.kind == PinKind::through) blocked.insert(pin.site);
            if (pin.kind == PinKind::top && net.pin_count > 1 && depth(pin.site) == 0) ++neck.top_pins;
        }
        if (sides == std::set{-1, 1}) ++neck.nets;
    }
    for (int x = 0; x < module.width; ++x)
        for (int y = 0; y < module.height; ++y)
            if (depth({x, y}) == 0 && !blocked.contains({x, y})) ++neck.room_per_pair;
    return neck;
}

TEST(PairBoundSoundness, NeverExceedsALegalResultAndOftenMeetsIt) {
    constexpr int modules = 400;
    int above_one = 0;
    int tight_above_one = 0;
    for (int seed = 0; seed < modules; ++seed) {
        const Module module = seed % 4 == 0 ? strewn_module(seed, 9 + seed % 13, 5 + seed % 7, 60, 15)  //
                                            : walled_module(seed);
        const CheckResult check = check_module(module, route_module(module, {}).wiring);
        if (!check.complete_and_legal()) continue;
        const int bound = pair_bound(module).pairs;
        ASSERT_LE(bound, check.pairs) << "seed " << seed;
        if (bound > 1) ++above_one;
        if (bound > 1 && bound == check.pairs) ++tight_above_one;
    }
    EXPECT_GT(above_one, modules / 3);
    EXPECT_GT(tight_above_one, modules / 3);
}

TEST(PairBoundSoundness, TheBottleneckHoldsWhatItClaimsAndNoStraightCutIsTighter) {
    for (int seed = 0; seed < 600; ++seed) {
        const Module module =
            seed % 2 == 0 ? strewn_module(seed, 7 + seed % 61, 2 + seed % 47, 10 + seed % 70, 20) : walled_module(seed);
        const PairBound bound = pair_bound(module);
        if (const auto& neck = bound.bottleneck) {
            ASSERT_EQ(*neck, recount(module, neck->low, neck->high)) << "seed " << seed;
            ASSERT_GT(neck->nets, neck->room(bound.pairs - 1)) << "seed " << seed;
            ASSERT_LE(neck->nets, neck->room(bound.pairs)) << "seed " << seed;
        }
        if (module.pins.size() > 60) continue;
        for (int at = 0; at < std::max(module.width, module.height); at += 2)
            for (const Site high : {Site{at, 100}, Site{100, at}}) {
                const Bottleneck line = recount(module, {-2, -2}, high);
                ASSERT_LE(line.nets, line.room(bound.pairs)) << "seed " << seed;
            }
    }
}

}  // namespace
}  // namespace weft
