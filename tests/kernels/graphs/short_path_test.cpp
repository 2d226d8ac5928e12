#include "kernels/graphs/short_path.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "kernels/random.h"

namespace weft {
namespace {

using Points = std::vector<PlanePoint>;

double distance(PlanePoint a, PlanePoint b) { return std::hypot(a.x - b.x, a.y - b.y); }

double length_of(const Points& points, const std::vector<std::uint32_t>& order) {
    double length = 0;
    for (std::size_t k = 1; k < order.size(); ++k) length += distance(points[order[k - 1]], points[order[k]]);
    return length;
}

/// Prim's algorithm.
double tree_length(Points points) {
    std::vector<double> gap(points.size(), HUGE_VAL);
    double length = 0;
    while (points.size() > 1) {
        const PlanePoint reached = points.back();
        points.pop_back();
        gap.pop_back();
        for (std::size_t k = 0; k < points.size(); ++k) gap[k] = std::min(gap[k], distance(reached, points[k]));
        const auto next = std::min_element(gap.begin(), gap.end()) - gap.begin();
        length += gap[next];
        std::swap(points[next], points.back());
        std::swap(gap[next], gap.back());
    }
    return length;
}

Points scattered(std::size_t count, std::uint32_t side, Random& random) {
    Points points(count);
    for (PlanePoint& point : points)
        point = {static_cast<std::int32_t>(random.below(side)), static_cast<std::int32_t>(random.below(side))};
    return points;
}

std::vector<std::uint32_t> in_order(std::size_t count) {
    std::vector<std::uint32_t> order(count);
    std::iota(order.begin(), order.end(), 0U);
    return order;
}

TEST(ShortPath, VisitsEachPointOnceEvenIfManyCoincide) {
    Random random(1);
    for (std::size_t count = 0; count < 60; ++count)
        EXPECT_THAT(short_path(scattered(count, 4, random)), testing::UnorderedElementsAreArray(in_order(count)));
}

TEST(ShortPath, IsTheShortestForAFewPoints) {
    Random random(2);
    for (int round = 0; round < 40; ++round) {
        const Points points = scattered(3 + round % 5, 10'000, random);
        double best = HUGE_VAL;
        std::vector<std::uint32_t> order = in_order(points.size());
        do best = std::min(best, length_of(points, order));
        while (std::next_permutation(order.begin(), order.end()));
        EXPECT_NEAR(length_of(points, short_path(points)), best, 1);
    }
}

TEST(ShortPath, StaysNearTheSpanningTreeOfScatteredPoints) {
    Random random(3);
    const Points points = scattered(3000, 100'000, random);
    EXPECT_LT(length_of(points, short_path(points)), 1.16 * tree_length(points));
}

TEST(ShortPath, StaysNearTheSpanningTreeOfRowsOfPins) {
    Random random(4);
    Points points;
    for (const PlanePoint part : scattered(60, 300'000, random))
        for (int pin = 0; pin < 16; ++pin) points.push_back({part.x + pin / 2 * 2540, part.y + pin % 2 * 7620});
    random.shuffle(points);
    EXPECT_LT(length_of(points, short_path(points)), 1.3 * tree_length(points));
}

}  // namespace
}  // namespace weft
