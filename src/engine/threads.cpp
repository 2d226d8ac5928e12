#include "engine/threads.h"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>

namespace weft {

std::int32_t thread_count(std::int32_t requested) {
    return requested > 0 ? requested : tbb::info::default_concurrency();
}

void run_on_threads(std::int32_t requested, const std::function<void()>& work) {
    const std::int32_t threads = thread_count(requested);
    // The arena sets the number. The process-wide ceiling is only ever raised, so that other arenas are not starved.
    const tbb::global_control ceiling(tbb::global_control::max_allowed_parallelism,
                                      static_cast<std::size_t>(std::max(threads, thread_count(0))));
    tbb::task_arena(threads).execute(work);
}

}  // namespace weft
