#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>

namespace weft {

/// Calls `task(k)` for each k below `count` in parallel, and tells the thread's `WorkMeter`. Tasks are handed out one
/// by one in rising order, which balances unequal ones better than splitting the range does. Each should take some
/// microseconds at least.
void for_each_task(std::size_t count, const std::function<void(std::size_t)>& task);

/// The same for small pieces of work, `grain` of them to a task.
void for_each_index(std::size_t count, std::size_t grain, const auto& work) {
    for_each_task((count + grain - 1) / grain, [&](std::size_t task) {
        for (std::size_t k = task * grain, end = std::min(count, k + grain); k < end; ++k) work(k);
    });
}

}  // namespace weft
