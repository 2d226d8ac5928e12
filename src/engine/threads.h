#pragma once

#include <cstdint>
#include <functional>

namespace weft {

inline constexpr std::int32_t most_threads = 1024;

/// The number of threads that a request stands for: 0 means one for each core that this process may use.
std::int32_t thread_count(std::int32_t requested);

/// Runs `work`, and all that it does in parallel, on that many threads, even if there are fewer cores.
void run_on_threads(std::int32_t requested, const std::function<void()>& work);

}  // namespace weft
