#include "kernels/arrays/bit_plane.h"

#include <gtest/gtest.h>

#include <vector>

#include "kernels/arrays/bit_window.h"
#include "kernels/random.h"

namespace weft {
namespace {

TEST(BitPlane, FillsAndScansLikeAnArrayOfFlags) {
    constexpr int width = 200;
    Random random(1);
    BitPlane plane(1, width);
    std::vector<bool> flags(width);
    for (int trial = 0; trial < 2000; ++trial) {
        int first = random.below(width);
        int last = random.below(width);
        if (first > last) std::swap(first, last);
        int next = first;
        while (next <= last && !flags[next]) ++next;
        int previous = last;
        while (previous >= first && !flags[previous]) --previous;
        ASSERT_EQ(plane.row(0).next_set(first, last), next);
        ASSERT_EQ(plane.row(0).previous_set(last, first), previous);

        const bool value = trial % 3 == 0;
        plane.row(0).fill(first, last, value);
        std::fill(flags.begin() + first, flags.begin() + last + 1, value);
    }
}

TEST(BitPlane, FindsAPositionClearInEitherRow) {
    BitPlane plane(2, 200);
    plane.row(0).fill(0, 199, true);
    plane.row(1).fill(0, 199, true);
    plane.row(0).clear(70);
    plane.row(1).clear(130);
    EXPECT_EQ(plane.row(0).next_clear_in_either(plane.row(1), 71, 199), 130);
    EXPECT_EQ(plane.row(0).previous_clear_in_either(plane.row(1), 129, 0), 70);
    EXPECT_EQ(plane.row(0).next_clear_in_either(plane.row(1), 71, 100), 101);
}

TEST(BitWindow, KeepsItsChangesPrivateAndForgetsThem) {
    BitPlane plane(10, 300);
    plane.row(5).set(200);
    BitWindow window;
    window.open(plane, 4, 6, 150, 250);
    window.row(5).set(160);
    EXPECT_TRUE(window.row(5).test(200));
    EXPECT_TRUE(window.row(5).test(160));
    EXPECT_FALSE(plane.row(5).test(160));
    window.open(plane, 4, 6, 150, 250);
    EXPECT_FALSE(window.row(5).test(160));
}

}  // namespace
}  // namespace weft
