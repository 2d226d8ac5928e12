#include "route/board/state/bins.h"

#include <gtest/gtest.h>

#include "kernels/random.h"
#include "route/board/state/distance.h"

namespace weft::pcb {
namespace {

TEST(Bins, FindEveryLineWithinReachEvenOutsideTheirArea) {
    Random random(1);
    const auto somewhere = [&] {
        return Vec{Nanometres{random.below(1400)} - 200, Nanometres{random.below(1400)} - 200};
    };
    int near = 0;
    for (int trial = 0; trial < 5000; ++trial) {
        Bins<int> bins({{0, 0}, {1000, 1000}}, 37);
        const std::array ends{somewhere(), somewhere(), somewhere(), somewhere()};
        const Nanometres reach = random.below(60);
        bins.insert(Sweep::along(ends[0], ends[1], 0), 1);
        if (distance_between(ends[0], ends[1], ends[2], ends[3]) > static_cast<double>(reach)) continue;
        ++near;
        ASSERT_TRUE(bins.any_near(Sweep::along(ends[2], ends[3], reach), [](int) { return true; })) << trial;
    }
    EXPECT_GT(near, 1000);
}

TEST(Bins, KeepADiagonalOutOfTheCornersOfItsBox) {
    Bins<int> bins({{0, 0}, {1000, 1000}}, 37);
    bins.insert(Sweep::along({0, 0}, {1000, 1000}, 5), 1);
    EXPECT_FALSE(bins.any_near({{{700, 100}, {900, 300}}}, [](int) { return true; }));
}

}  // namespace
}  // namespace weft::pcb
