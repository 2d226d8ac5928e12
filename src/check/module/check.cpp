#include "check/module/check.h"

#include <oneapi/tbb/parallel_invoke.h>

#include <algorithm>
#include <span>
#include <tuple>
#include <utility>

#include "check/module/connectivity.h"
#include "check/module/leg.h"
#include "check/module/module_rules.h"
#include "check/module/overlaps.h"
#include "check/module/trace.h"

namespace weft {
namespace {

using checking::Trace;

constexpr std::size_t most_wires_at_pin = 3;

/// Calls `visit(pin, point, wire)` for both ends of each wire that joins two pins.
template <class Visit>
void for_each_end(const Wiring& wiring, std::span<const Trace> traces, const Visit& visit) {
    for (std::size_t k = 0; k < wiring.size(); ++k) {
        if (!traces[k].joins_pins) continue;
        visit(index(traces[k].ends[0]), wiring[k].corners.front(), k);
        visit(index(traces[k].ends[1]), wiring[k].corners.back(), k);
    }
}

std::vector<std::int32_t> find_pin_depths(const Module& module, const Wiring& wiring, std::span<const Trace> traces) {
    std::vector<std::int32_t> depths(module.pins.size());
    for (std::size_t pin = 0; pin < depths.size(); ++pin)
        if (module.pins[pin].kind == PinKind::through) depths[pin] = checking::most_layers - 1;
    for_each_end(wiring, traces,
                 [&](std::size_t pin, Point end, std::size_t) { depths[pin] = std::max(depths[pin], end.z); });
    return depths;
}

void find_crowded_pins(const Module& module, const Wiring& wiring, std::span<const Trace> traces,
                       std::vector<Violation>& violations) {
    std::vector<std::uint32_t> wires_at(module.pins.size());
    for_each_end(wiring, traces, [&](std::size_t pin, Point, std::size_t) { ++wires_at[pin]; });
    std::vector<std::pair<Point, std::size_t>> ends;
    for_each_end(wiring, traces, [&](std::size_t pin, Point end, std::size_t wire) {
        if (wires_at[pin] > most_wires_at_pin) ends.emplace_back(end, wire);
    });
    std::sort(ends.begin(), ends.end());
    for (std::size_t k = most_wires_at_pin; k < ends.size(); ++k)
        if (const auto [place, wire] = ends[k]; place == ends[k - most_wires_at_pin].first)
            violations.push_back({Rule::crowded_pin, wiring[wire].net, place, wire});
}

void add_up(std::span<const Trace> traces, CheckResult& result) {
    for (const Trace& trace : traces) {
        result.pairs = std::max(result.pairs, trace.deepest / 2 + 1);
        result.length += trace.length;
        result.vias += trace.vias;
        result.bends += trace.bends;
        result.violations.insert(result.violations.end(), trace.violations.begin(), trace.violations.end());
    }
}

}  // namespace

CheckResult check_module(const Module& module, const Wiring& wiring) {
    const std::vector<Trace> traces = checking::trace_wires(module, wiring);
    CheckResult result;
    checking::Overlaps overlaps;
    checking::Connectivity connectivity;
    tbb::parallel_invoke(
        [&] { overlaps = checking::find_overlaps(module, wiring, traces, find_pin_depths(module, wiring, traces)); },
        [&] { connectivity = checking::find_connectivity(module, traces); },
        [&] {
            add_up(traces, result);
            find_crowded_pins(module, wiring, traces, result.violations);
            for (const Violation& violation : checking::check_module_rules(module, wiring, traces))
                result.violations.push_back(violation);
        });

    result.connections = std::ssize(module.pins) - std::ssize(module.nets);
    for (const OpenConnection& link : connectivity.open)
        (module.rules.of(link.net).is_skipped ? result.skipped : result.open).push_back(link);
    result.spanning_length = connectivity.spanning_length;
    result.pins_with_via_below = overlaps.pins_with_via_below;
    result.violations.insert(result.violations.end(), overlaps.violations.begin(), overlaps.violations.end());
    std::sort(result.violations.begin(), result.violations.end(),
              [](const Violation& a, const Violation& b) { return std::tie(a.wire, a) < std::tie(b.wire, b); });
    return result;
}

}  // namespace weft
