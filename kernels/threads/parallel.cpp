#include "kernels/threads/parallel.h"

#include <tbb/parallel_for.h>
#include <tbb/partitioner.h>
#include <tbb/task_arena.h>

#include <atomic>
#include <chrono>
#include <thread>
#include <vector>

#include "kernels/threads/work_meter.h"

namespace weft {

void for_each_task(std::size_t count, const std::function<void(std::size_t)>& task) {
    if (count == 0) return;
    if (count == 1) return task(0);  // so that the loops within it are metered
    using Clock = std::chrono::steady_clock;
    WorkMeter::Loop loop;
    std::vector<float> seconds(count);
    std::atomic<std::size_t> next = 0;
    const auto drain = [&](std::size_t /*worker*/) {
        Clock::time_point start = Clock::now();
        for (std::size_t k = next++; k < count; k = next++) {
            task(k);
            const Clock::time_point end = Clock::now();
            seconds[k] = std::chrono::duration<float>(end - start).count();
            start = end;
        }
    };
    const auto workers = std::min<std::size_t>(count, tbb::this_task_arena::max_concurrency());
#ifdef __SANITIZE_THREAD__
    // The sanitizer cannot see how the oneTBB library hands work over, and would take each loop for a race.
    std::vector<std::jthread> threads;
    for (std::size_t worker = 1; worker < workers; ++worker) threads.emplace_back(drain, worker);
    drain(0);
    threads.clear();
#else
    // Isolated, so that a task which waits here does not pick up its siblings and share their thread's scratch.
    tbb::this_task_arena::isolate(
        [&] { tbb::parallel_for(std::size_t{0}, workers, drain, tbb::simple_partitioner()); });
#endif
    loop.add_tasks(seconds);
}

}  // namespace weft
