#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <random>
#include <set>
#include <vector>

#include "check/module/check.h"

namespace weft {
namespace {

Module one_net(const std::vector<Pin>& pins) {
    Module module;
    module.width = module.height = most_grid_points;
    module.add_net("n", pins);
    return module;
}

std::vector<Pin> scattered_pins(std::size_t count, std::uint32_t sites_a_side, std::mt19937& random) {
    const auto coordinate = [&] { return static_cast<std::int32_t>(2 * (random() % sites_a_side)); };
    std::set<Site> taken;
    std::vector<Pin> pins;
    while (pins.size() < count)
        if (const Site site{coordinate(), coordinate()}; taken.insert(site).second) pins.push_back({site});
    return pins;
}

std::int64_t spanning_length_by_prim(std::vector<Pin> pins) {
    std::int64_t total = 0;
    for (auto outside = pins.begin() + 1; outside != pins.end(); ++outside) {
        const auto gap = [&](const Pin& pin) {
            std::int32_t least = INT32_MAX;
            std::for_each(pins.begin(), outside, [&](Pin in) { least = std::min(least, distance(in.site, pin.site)); });
            return least;
        };
        std::iter_swap(outside, std::min_element(outside, pins.end(), [&](Pin a, Pin b) { return gap(a) < gap(b); }));
        total += gap(*outside);
    }
    return total;
}

/// A wire that wanders between two pins with no regard for the rules.
Wire wander(Site from, Site to, std::mt19937& random) {
    Wire wire{NetId{0}, {{from.x, from.y, 0}}};
    const auto move = [&](std::int32_t Point::*axis, std::int32_t value) {
        Point next = wire.corners.back();
        next.*axis = value;
        if (next != wire.corners.back()) wire.corners.push_back(next);
    };
    for (const auto axis : {&Point::y, &Point::z, &Point::x, &Point::z})
        move(axis, static_cast<std::int32_t>(random() % 9));
    move(&Point::y, to.y);
    move(&Point::x, to.x);
    return wire;
}

std::set<Point> points_used_twice(const Wiring& wiring) {
    std::map<Point, int> uses;
    const auto towards = [](std::int32_t from, std::int32_t to) { return from + std::clamp(to - from, -1, 1); };
    for (const Wire& wire : wiring) {
        Point at = wire.corners.front();
        for (const Point& corner : wire.corners)
            while (at != corner)
                ++uses[at = {towards(at.x, corner.x), towards(at.y, corner.y), towards(at.z, corner.z)}];
        --uses[at];
    }
    std::set<Point> twice;
    for (const auto& [point, count] : uses)
        if (count > 1) twice.insert(point);
    return twice;
}

TEST(CheckAtRandom, TheSpanningLengthIsTheShortest) {
    for (std::uint32_t seed = 0; seed < 300; ++seed) {
        std::mt19937 random(seed);
        const std::vector<Pin> pins = scattered_pins(1 + seed % 50, seed < 200 ? 9 : 30000, random);
        const CheckResult result = check_module(one_net(pins), {});
        EXPECT_EQ(result.spanning_length, spanning_length_by_prim(pins)) << seed;
        EXPECT_EQ(result.open.size(), pins.size() - 1) << seed;
    }
}

TEST(CheckAtRandom, OverlapsAreThoseFoundPointByPoint) {
    for (std::uint32_t seed = 0; seed < 1000; ++seed) {
        std::mt19937 random(seed);
        const std::vector<Pin> pins = scattered_pins(4, 5, random);
        const Wiring wiring{wander(pins[0].site, pins[1].site, random), wander(pins[2].site, pins[3].site, random)};
        const std::set<Point> expected = points_used_twice(wiring);
        std::set<Point> found;
        for (const Violation& violation : check_module(one_net(pins), wiring).violations)
            if (violation.rule == Rule::point_used_twice) found.insert(violation.place);
        EXPECT_EQ(found.empty(), expected.empty()) << seed;
        EXPECT_TRUE(std::includes(expected.begin(), expected.end(), found.begin(), found.end())) << seed;
    }
}

TEST(CheckAtScale, FindsTheGapsInANetOfAHundredThousandPins) {
    std::vector<Pin> pins;
    Wiring rows;
    for (std::int32_t y = 0; y < 200; y += 2)
        for (std::int32_t x = 0; x < 2000; x += 2) {
            pins.push_back({{x, y}});
            if (x > 0) rows.push_back({NetId{0}, {{x - 2, y, 0}, {x, y, 0}}});
        }
    rows.push_back(rows.front());
    const CheckResult result = check_module(one_net(pins), rows);
    EXPECT_EQ(result.spanning_length, 2 * 99'999);
    EXPECT_EQ(result.open.size(), 99U);
    ASSERT_EQ(result.violations.size(), 1U);
    EXPECT_EQ(result.violations[0].place, (Point{1, 0, 0}));
}

TEST(CheckAtScale, BillionsOfIllegalPointsAreNotVisited) {
    const Wiring wiring(50'000, {NetId{0}, {{0, 0, 0}, {0, 65534, 0}}});
    const CheckResult result = check_module(one_net({{{0, 0}}, {{0, 65534}}}), wiring);
    EXPECT_EQ(result.length, 50'000LL * 65534);
    EXPECT_EQ(result.violations.back().wire, 49'999U);
    EXPECT_LT(result.violations.size(), 2'000'000U);
}

}  // namespace
}  // namespace weft
