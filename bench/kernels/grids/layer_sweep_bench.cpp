// The sweep over all layers beside a plain search.
#include <benchmark/benchmark.h>

#include "support/plain_layer_search.h"

namespace weft::grids {
namespace {

void layer_sweep(benchmark::State& state, bool is_plain) {
    const auto layers = static_cast<int>(state.range(0));
    Random random(1);
    const PriceGrid grid = crowded_grid(random, layers);
    SweepTariff tariff{.run = 3, .via = 20, .sharing = 40};
    for (SweepTariff::ByLayer& steps : tariff.steps)
        for (int layer = 0; layer < most_layers; ++layer) steps[layer] = layer < layers ? 5 : barred;
    const Point from{1, 2, 0};
    const Point to{12, 9, layers - 1};
    LayerSweep sweep;
    for ([[maybe_unused]] auto iteration : state) {
        sweep.open(grid, {true, 0, std::vector(sweep_side, std::array{0, sweep_side - 1})});
        sweep.price(tariff);
        if (is_plain)
            benchmark::DoNotOptimize(plain_cost(sweep, tariff, layers, from, to));
        else
            benchmark::DoNotOptimize(sweep.find(std::array{PathEnd{from}}, std::array{PathEnd{to}}, 1));
    }
}
BENCHMARK_CAPTURE(layer_sweep, tuned, false)->Arg(8)->Arg(32);
BENCHMARK_CAPTURE(layer_sweep, plain, true)->Arg(8)->Arg(32);

}  // namespace
}  // namespace weft::grids
