// The bucket queue beside a binary heap, and the scheduler's own cost.
#include <benchmark/benchmark.h>

#include <functional>
#include <queue>
#include <vector>

#include "kernels/arrays/bucket_queue.h"
#include "kernels/random.h"
#include "kernels/threads/batch_scheduler.h"
#include "support/on_threads.h"

namespace weft {
namespace {

struct BinaryHeap : std::priority_queue<int, std::vector<int>, std::greater<>> {
    void push(int key, int /*item*/) { priority_queue::push(key); }
    int pop() {
        const int key = top();
        priority_queue::pop();
        return key;
    }
};

/// A front of `range(0)` items, each replaced by a slightly dearer one, as in a search.
template <class Queue>
void advance_front(benchmark::State& state) {
    Random random(1);
    for ([[maybe_unused]] auto iteration : state) {
        Queue queue;
        for (int k = 0; k < state.range(0); ++k) queue.push(0, 0);
        for (int k = 0; k < 10 * state.range(0); ++k) {
            const int key = queue.pop() + static_cast<int>(random.below(16));
            queue.push(key, key);
        }
    }
    state.SetItemsProcessed(state.iterations() * 10 * state.range(0));
}
BENCHMARK(advance_front<BucketQueue<int>>)->Range(1 << 8, 1 << 16);
BENCHMARK(advance_front<BinaryHeap>)->Range(1 << 8, 1 << 16);

void batches(benchmark::State& state) {
    const std::vector<std::uint64_t> jobs(4096, 1);
    const auto propose = [&](std::uint64_t word) {
        for (int k = 0; k < state.range(0); ++k) word = scramble(word);
        return word;
    };
    const auto commit = [](std::uint64_t, std::uint64_t proposal) {
        benchmark::DoNotOptimize(proposal);
        return Fate::committed;
    };
    on_threads(static_cast<int>(state.range(1)), [&] {
        for ([[maybe_unused]] auto iteration : state)
            run_in_batches<std::uint64_t>(jobs, propose, commit, [] { return false; });
    });
    state.SetItemsProcessed(state.iterations() * std::ssize(jobs));
}
BENCHMARK(batches)->ArgNames({"work", "threads"})->ArgsProduct({{100, 10000}, {1, 2}})->UseRealTime();

}  // namespace
}  // namespace weft
