// The vector loops beside their plain versions, on square windows.
#include <benchmark/benchmark.h>

#include "support/plain_lanes.h"

namespace weft {
namespace {

/// `work` takes four matrices.
void time_on_window(benchmark::State& state, const auto& work) {
    const auto matrix = [&](int seed) { return plain::RandomCosts(state.range(0), state.range(0), seed); };
    const std::array all{matrix(1), matrix(2), matrix(3), matrix(4)};
    for ([[maybe_unused]] auto iteration : state) {
        work(*all[0], *all[1], *all[2], *all[3]);
        benchmark::ClobberMemory();
    }
    state.SetItemsProcessed(state.iterations() * state.range(0) * state.range(0));
}

void sweep_runs(benchmark::State& state, bool is_plain) {
    time_on_window(state, [&](CostMatrix leave, CostMatrix cells, CostMatrix scratch, CostMatrix arrive) {
        is_plain ? plain::sweep_runs(leave, cells, 2, 2, arrive)
                 : lanes::sweep_runs(leave, cells, 2, 2, scratch, arrive);
    });
}
BENCHMARK_CAPTURE(sweep_runs, tuned, false)->Arg(32)->Arg(48)->Arg(256);
BENCHMARK_CAPTURE(sweep_runs, plain, true)->Arg(32)->Arg(256);

void price_window(benchmark::State& state, bool is_plain) {
    constexpr Tariff tariff{4, 60, 32};
    time_on_window(state, [&](CostMatrix words, CostMatrix costs, CostMatrix, CostMatrix) {
        if (!is_plain) return lanes::price(words.costs, words.columns, tariff, costs);
        std::transform(words.costs, words.costs + words.size(), costs.costs, tariff);
    });
}
BENCHMARK_CAPTURE(price_window, tuned, false)->Arg(32);
BENCHMARK_CAPTURE(price_window, plain, true)->Arg(32);

void transpose_window(benchmark::State& state, bool is_plain) {
    time_on_window(state, [&](CostMatrix from, CostMatrix to, CostMatrix, CostMatrix) {
        if (!is_plain) return lanes::transpose(from, to);
        for (int row = 0; row < state.range(0); ++row)
            for (int column = 0; column < state.range(0); ++column) to.row(column)[row] = from.row(row)[column];
    });
}
BENCHMARK_CAPTURE(transpose_window, tuned, false)->Arg(32);
BENCHMARK_CAPTURE(transpose_window, plain, true)->Arg(32);

void sweep_vias(benchmark::State& state, bool is_plain) {
    const plain::RandomStack stack(6, state.range(0));
    for ([[maybe_unused]] auto iteration : state) {
        is_plain ? stack.sweep(plain::sweep_vias, 0) : stack.sweep(lanes::sweep_vias, 0);
        benchmark::ClobberMemory();
    }
    state.SetItemsProcessed(state.iterations() * state.range(0) * state.range(0));
}
BENCHMARK_CAPTURE(sweep_vias, tuned, false)->Arg(32);
BENCHMARK_CAPTURE(sweep_vias, plain, true)->Arg(32);

}  // namespace
}  // namespace weft
