// The placer on logic boards of 50 to 5,000 parts, with and without assignment.
#include <benchmark/benchmark.h>

#include "io/kicad/assembly/assembly.h"
#include "io/kicad/kicad.h"
#include "io/rules/part_rules.h"
#include "place/placer.h"
#include "place/score/trees.h"
#include "support/logic_board.h"
#include "support/on_threads.h"

namespace weft {
namespace {

void place(benchmark::State& state) {
    const LogicBoard board = logic_board(static_cast<std::uint32_t>(state.range(0) / 2));
    const pcb::Design design = pcb::parse_kicad_board(board.kicad, "logic", {});
    placing::Assembly assembly = read_kicad_assembly(board.kicad, "logic", design);
    if (state.range(1) != 0) apply_part_rules(board.rules, "logic", assembly);
    placing::Placed placed;
    on_threads(2, [&] {
        for ([[maybe_unused]] auto iteration : state) placed = placing::place(assembly, {});
    });
    state.counters["length/start"] =
        static_cast<double>(tree_length(placed.assembly)) / static_cast<double>(tree_length(assembly));
}
BENCHMARK(place)
    ->ArgNames({"parts", "assigns"})
    ->ArgsProduct({{50, 500, 5000}, {0, 1}})
    ->Iterations(1)
    ->UseRealTime()
    ->Unit(benchmark::kSecond);

}  // namespace
}  // namespace weft
