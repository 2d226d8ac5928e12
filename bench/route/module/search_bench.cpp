// The three searches on the same mazes, and the listing of L-wires.
#include <benchmark/benchmark.h>

#include "kernels/random.h"
#include "route/module/search/exact_search.h"
#include "route/module/search/pair_sweep.h"
#include "route/module/search/wave_search.h"
#include "route/module/top_down/l_wires.h"

namespace weft {
namespace {

/// A pair with `range(0)` sites a side, of which `range(1)` percent are taken, as are that many cells.
struct Maze {
    explicit Maze(const benchmark::State& state)
        : side(static_cast<int>(state.range(0))), planes(SiteGrid(2 * side, 2 * side), 0) {
        Random random(1);
        const auto taken = [&] { return random.below(100) < state.range(1); };
        for (int i = 0; i < side; ++i) {
            for (int j = 0; j < side; ++j) {
                planes.mark_site({i, j}, taken());
                planes.cells[0].row(j).fill(i, i, taken());
                planes.cells[1].row(i).fill(j, j, taken());
            }
        }
        request = {{{4, 4}}, {{side - 5, side - 5}}, planes.grid.grown({}, side)};
        planes.mark_site(request.from.spot, true);
        planes.mark_site(request.to.spot, true);
    }

    int side;
    PairPlanes planes;
    WaveRequest request;
};

void time_search(benchmark::State& state, const auto& search) {
    const Maze maze(state);
    bool found = false;
    for ([[maybe_unused]] auto iteration : state) found = !search(maze).empty();
    state.counters["found"] = found ? 1 : 0;
}

void waves(benchmark::State& state) {
    WaveSearch search;
    time_search(state, [&](const Maze& maze) { return search.find(maze.planes, maze.request); });
}

void sweeps(benchmark::State& state) {
    SweepSearch search;
    time_search(state, [&](const Maze& maze) { return sweep_pair(search, maze.planes, maze.request); });
}

void exact(benchmark::State& state) {
    time_search(state, [](const Maze& maze) {
        const int far = 2 * maze.request.to.spot.i;
        const auto is_free = [&](Point point) {
            return maze.planes.is_free(point) || (point.x == point.y && (point.x == 8 || point.x == far));
        };
        return find_exact_wire({{8, 8}, {far, far}, 0, 1, maze.request.via_cost, is_free});
    });
}

void l_wires(benchmark::State& state) {
    time_search(state, [](const Maze& maze) {
        std::vector<LWire> wires;
        list_l_wires(maze.planes, maze.request.from.spot, maze.request.to.spot, 12, 0, wires);
        return wires;
    });
}

void mazes(benchmark::internal::Benchmark* benchmark) {
    benchmark->ArgNames({"sites", "taken"})->ArgsProduct({{31, 63, 127}, {0, 10, 25}})->Unit(benchmark::kMicrosecond);
}
BENCHMARK(waves)->Apply(mazes);
BENCHMARK(sweeps)->Apply(mazes);
BENCHMARK(exact)->Apply(mazes);
BENCHMARK(l_wires)->Apply(mazes);

}  // namespace
}  // namespace weft
