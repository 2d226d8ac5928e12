#include "kernels/arrays/bucket_queue.h"

#include <gtest/gtest.h>

#include <set>
#include <utility>

#include "kernels/random.h"

namespace weft {
namespace {

TEST(BucketQueue, PopsTheLowestKeyAndAmongEqualsTheNewest) {
    Random random(1);
    BucketQueue<int> queue;
    std::set<std::pair<int, int>> expected;
    for (int item = 0; item < 5000; ++item) {
        if (item % 1000 == 999) {
            queue.clear();
            expected.clear();
        }
        const int key = random.below(300);
        queue.push(key, item);
        expected.emplace(key, -item);
        while (!expected.empty() && random.below(3) == 0) {
            ASSERT_EQ(queue.pop(), -expected.begin()->second);
            expected.erase(expected.begin());
        }
        ASSERT_EQ(queue.empty(), expected.empty());
    }
}

}  // namespace
}  // namespace weft
