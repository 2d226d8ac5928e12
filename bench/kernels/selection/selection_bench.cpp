#include <benchmark/benchmark.h>

#include <algorithm>
#include <cstdint>

#include "kernels/selection/conflict_graph.h"
#include "kernels/selection/independent_set.h"
#include "support/claim_samples.h"
#include "support/on_threads.h"
#include "support/plain_selection.h"

namespace weft {
namespace {

/// The square grows with the largest samples, which keeps their mean degree near 100.
ClaimSample sample_for(const benchmark::State& state) {
    const auto vertices = static_cast<std::uint32_t>(state.range(0));
    std::uint32_t side = 200;
    while (side * side < vertices) side *= 2;
    return l_shape_sample(vertices, side, 1);
}

int threads_for(const benchmark::State& state) { return static_cast<int>(state.range(1)); }

void report(benchmark::State& state, const Selection& selection) {
    state.counters["1_deletion"] = static_cast<double>(selection.after_deletion);
    state.counters["2_exchange"] = static_cast<double>(selection.after_exchange);
    state.counters["3_restarts"] = static_cast<double>(selection.after_restarts);
    state.counters["4_final"] = static_cast<double>(selection.weight);
}

void conflict_graph(benchmark::State& state) {
    const ClaimSample sample = sample_for(state);
    std::uint64_t edges = 0;
    on_threads(threads_for(state), [&] {
        while (state.KeepRunning()) edges = sample.graph().edge_count();
    });
    state.counters["degree"] = 2 * static_cast<double>(edges) / sample.size();
}

void conflict_graph_plain(benchmark::State& state) {
    const PlainConflicts conflicts(sample_for(state));
    while (state.KeepRunning()) benchmark::DoNotOptimize(conflicts.lists());
}

void independent_set(benchmark::State& state, SelectionEffort effort) {
    const ClaimSample sample = sample_for(state);
    const ConflictGraph graph = sample.graph();
    Selection selection;
    on_threads(threads_for(state), [&] {
        while (state.KeepRunning()) selection = select_heaviest(graph, sample.weights, effort);
    });
    report(state, selection);
}

void independent_set_plain(benchmark::State& state) {
    const PlainSelector selector(sample_for(state));
    Selection selection;
    while (state.KeepRunning()) selection = selector.select(SelectionEffort().restarts);
    report(state, selection);
}

void by_size_and_threads(benchmark::internal::Benchmark* benchmark) {
    benchmark->ArgNames({"vertices", "threads"})->ArgsProduct({{1000, 5000, 20000, 40000, 400000}, {1, 2, 4}});
    benchmark->Unit(benchmark::kMillisecond)->UseRealTime()->MeasureProcessCPUTime();
}

/// The plain versions take quadratic time or more.
void by_small_size(benchmark::internal::Benchmark* benchmark) {
    benchmark->ArgName("vertices")->Arg(1000)->Arg(5000)->Unit(benchmark::kMillisecond);
}

BENCHMARK(conflict_graph)->Apply(by_size_and_threads);
BENCHMARK(conflict_graph_plain)->Apply(by_small_size);
BENCHMARK_CAPTURE(independent_set, quick, {.restarts = 2, .local_search_moves = 1})->Apply(by_size_and_threads);
BENCHMARK_CAPTURE(independent_set, normal, {})->Apply(by_size_and_threads);
BENCHMARK(independent_set_plain)->Apply(by_small_size);

}  // namespace
}  // namespace weft
