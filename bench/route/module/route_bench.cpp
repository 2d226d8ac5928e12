// The whole router: by size, effort and thread count, on a huge grid, and with single stages switched on or off.
#include <benchmark/benchmark.h>

#include <string>
#include <vector>

#include "check/module/check.h"
#include "engine/generate/generate.h"
#include "route/module/router.h"
#include "support/on_threads.h"

namespace weft {
namespace {

/// Times the modules together, and reports their pairs, and their length and vias in proportion.
void time_routing(benchmark::State& state, const std::vector<Module>& modules, const RouteOptions& options) {
    std::vector<Wiring> wirings(modules.size());
    on_threads(options.threads, [&] {
        for ([[maybe_unused]] auto iteration : state)
            for (std::size_t k = 0; k < modules.size(); ++k) wirings[k] = route_module(modules[k], options).wiring;
    });
    CheckResult total;
    total.pairs = 0;
    for (std::size_t k = 0; k < modules.size(); ++k) {
        const CheckResult result = check_module(modules[k], wirings[k]);
        if (!result.complete_and_legal()) state.SkipWithError("a result is not complete and legal");
        total.pairs += result.pairs;
        for (const auto figure : {&CheckResult::connections, &CheckResult::length, &CheckResult::spanning_length,
                                  &CheckResult::vias, &CheckResult::bends, &CheckResult::pins_with_via_below})
            total.*figure += result.*figure;
    }
    const auto per_wire = [&](double count) { return count / static_cast<double>(total.connections); };
    state.counters["pairs"] = total.pairs;
    state.counters["length/tree"] = per_wire(total.length) / per_wire(total.spanning_length);
    state.counters["vias/wire"] = per_wire(total.vias);
    state.counters["bends/wire"] = per_wire(total.bends);
    state.counters["under_pins"] = static_cast<double>(total.pins_with_via_below);
    state.SetItemsProcessed(state.iterations() * total.connections);
}

RouteOptions options_for(Effort effort, std::int64_t threads) {
    RouteOptions options;
    options.effort = effort;
    options.threads = static_cast<int>(threads);
    return options;
}

/// Modules of one density, so that the time per connection shows how the router scales.
void route(benchmark::State& state) {
    const auto chips = static_cast<int>(state.range(0));
    const Module module = generate_module(
        {.size = 60 * chips + 40, .rim = 20, .chips = chips, .pitch = 4, .nets = 50 * chips * chips, .io = 0});
    time_routing(state, {module}, options_for(static_cast<Effort>(state.range(1)), state.range(2)));
}
BENCHMARK(route)
    ->ArgNames({"chips", "effort", "threads"})
    ->ArgsProduct({{3, 6, 12}, {0, 1}, {1, 2}})
    ->UseRealTime()
    ->Unit(benchmark::kMillisecond);

void stress(benchmark::State& state) {
    const Module module = generate_module(
        {.size = 16384, .rim = 128, .chips = 63, .street = 24, .pitch = 8, .nets = 200'000, .io = 0.005});
    time_routing(state, {module}, options_for(Effort::fast, 2));
}
BENCHMARK(stress)->Iterations(1)->UseRealTime()->Unit(benchmark::kSecond);

/// Twenty crowded modules of nine chips, enough for a fraction of a pair to show in the total.
void stage(benchmark::State& state, Effort effort, const std::vector<std::string>& with,
           const std::vector<std::string>& skip) {
    std::vector<Module> modules;
    modules.reserve(20);
    for (int k = 0; k < 20; ++k) modules.push_back(generate_module({.nets = 300 + 15 * k, .reach = 2, .seed = 1U + k}));
    RouteOptions options = options_for(effort, 2);
    options.with = with;
    options.skip = skip;
    time_routing(state, modules, options);
}

[[maybe_unused]] const bool stages_are_registered = [] {
    const auto add = [](const std::string& name, Effort effort, const std::vector<std::string>& with,
                        const std::vector<std::string>& skip) {
        benchmark::RegisterBenchmark(("stage/" + name).c_str(), stage, effort, with, skip)
            ->Iterations(1)
            ->UseRealTime()
            ->Unit(benchmark::kSecond);
    };
    add("fast", Effort::fast, {}, {});
    for (const std::string name :
         {"patterns", "local-search", "junctions", "absorb", "other-ends", "straighten", "clear-pins"})
        add("fast-" + name, Effort::fast, {}, {name});
    add("fast+staged", Effort::fast, {"escape", "inner", "outer"}, {});
    for (const std::string name : {"restarts", "exchange"}) add("fast+" + name, Effort::fast, {name}, {});
    add("normal", Effort::normal, {}, {});
    for (const std::string name : {"negotiate", "polish"}) add("normal-" + name, Effort::normal, {}, {name});
    add("normal+retries", Effort::normal, {"restarts", "exchange"}, {});
    add("normal+redraw", Effort::normal, {"redraw"}, {});
    return true;
}();

}  // namespace
}  // namespace weft
