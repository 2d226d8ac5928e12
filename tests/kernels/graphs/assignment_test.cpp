#include "kernels/graphs/assignment.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <limits>
#include <numeric>
#include <set>

#include "kernels/random.h"

namespace weft {
namespace {

TEST(Assignment, CostsAsLittleAsTheBestOfAllPermutations) {
    Random random(1);
    for (int trial = 0; trial < 600; ++trial) {
        const std::uint32_t columns = 1 + random.below(6);
        const std::uint32_t rows = 1 + random.below(columns);
        std::vector<std::int64_t> costs(std::size_t{rows} * columns);
        for (std::int64_t& cost : costs)
            cost = (std::int64_t{random.below(trial % 2 == 0 ? 4 : 100)} - 2) * (1LL << 33);
        const auto cost_of = [&](const std::vector<std::uint32_t>& choice) {
            std::int64_t sum = 0;
            for (std::size_t row = 0; row < rows; ++row) sum += costs[row * columns + choice[row]];
            return sum;
        };
        std::vector<std::uint32_t> order(columns);
        std::iota(order.begin(), order.end(), 0U);
        std::int64_t least = std::numeric_limits<std::int64_t>::max();
        do {
            least = std::min(least, cost_of(order));
        } while (std::next_permutation(order.begin(), order.end()));

        const std::vector<std::uint32_t> found = cheapest_assignment(costs, columns);
        ASSERT_EQ(std::set(found.begin(), found.end()).size(), rows);
        ASSERT_EQ(cost_of(found), least);
    }
}

TEST(Assignment, NoRowsNeedNoColumns) {
    EXPECT_TRUE(cheapest_assignment({}, 0).empty());
    EXPECT_TRUE(cheapest_assignment({}, 3).empty());
}

}  // namespace
}  // namespace weft
