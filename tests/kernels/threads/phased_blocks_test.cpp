#include "kernels/threads/phased_blocks.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "kernels/random.h"
#include "support/on_threads.h"

namespace weft {
namespace {

/// Many share a place.
std::vector<Located> random_points(std::uint32_t count) {
    Random random(count);
    std::vector<Located> points;
    for (std::uint32_t id = 0; id < count; ++id)
        points.push_back({{static_cast<int>(random.below(30)), static_cast<int>(random.below(9))}, id});
    return points;
}

TEST(PhasedBlocks, KeepsNeighboursInDifferentPhases) {
    std::vector<Located> square;
    square.reserve(16);
    for (int id = 0; id < 16; ++id) square.push_back({{id % 4, id / 4}, static_cast<std::uint32_t>(id)});
    const std::vector<Phase> phases = deal_into_phases(square, 1);
    ASSERT_EQ(phases.size(), 4U);
    EXPECT_EQ(phases.front(), (Phase{{0}, {8}, {2}, {10}}));
    EXPECT_EQ(phases.back(), (Phase{{5}, {13}, {7}, {15}}));
}

TEST(PhasedBlocks, PutsEveryPointInOneBlockOfBoundedSize) {
    for (const std::uint32_t count : {0, 1, 3, 40, 41, 1000}) {
        Block seen;
        for (const Phase& phase : deal_into_phases(random_points(count), 10)) {
            for (const Block& block : phase) {
                EXPECT_LE(block.size(), 10U);
                seen.insert(seen.end(), block.begin(), block.end());
            }
        }
        std::sort(seen.begin(), seen.end());
        Block all(count);
        std::iota(all.begin(), all.end(), 0U);
        EXPECT_EQ(seen, all);
    }
}

TEST(PhasedBlocks, IsTheSameInAnyOrderAndOnAnyNumberOfThreads) {
    std::vector<Located> points = random_points(5000);
    const auto deal = [&] { return deal_into_phases(points, 50); };
    const std::vector<Phase> alone = on_threads(1, deal);
    std::reverse(points.begin(), points.end());
    EXPECT_EQ(on_threads(8, deal), alone);
}

}  // namespace
}  // namespace weft
