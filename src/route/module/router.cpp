#include "route/module/router.h"

#include <algorithm>
#include <optional>
#include <set>

#include "route/common/plan.h"
#include "route/module/stack/whole_stack.h"
#include "route/module/state/adoption.h"
#include "route/module/top_down/top_down.h"

namespace weft {
namespace {

int pair_limit(const Module& module, const RouteOptions& options) {
    int limit = most_plane_pairs;
    for (const int wish : {module.most_pairs, options.most_pairs})
        if (wish > 0) limit = std::min(limit, wish);
    return limit;
}

/// A locked wire may have been adopted with another slant, or not at all.
Wiring with_locked(const Wiring& start, Wiring found) {
    Wiring wiring;
    std::ranges::copy_if(start, std::back_inserter(wiring), &Wire::is_locked);
    if (wiring.empty()) return found;
    std::set<std::pair<Site, Site>> joined;
    for (const Wire& wire : wiring) joined.insert(ends_of(wire));
    for (Wire& wire : found)
        if (!joined.contains(ends_of(wire))) wiring.push_back(std::move(wire));
    return wiring;
}

}  // namespace

PairBound bound_for_wanted_nets(const Module& module) {
    if (module.rules.nets.empty()) return pair_bound(module);
    Module wanted{module.width, module.height, module.most_pairs, module.fixed, {}, {}};
    for (std::uint32_t k = 0; k < module.nets.size(); ++k) {
        const std::span<const Pin> pins = module.pins_of(module.nets[k]);
        if (!module.rules.nets[k].is_skipped)
            wanted.add_net({}, pins);
        else
            for (const Pin& pin : pins) wanted.add_net({}, {&pin, 1});
    }
    return pair_bound(wanted);
}

RouteOutcome route_module(const Module& module, const RouteOptions& options, const Wiring& start,
                          const RouteHooks& hooks) {
    std::optional<ModuleRouting> routing;
    Plan plan(options, hooks, [&] { return static_cast<std::int64_t>(routing->open_count()); });
    const int limit = pair_limit(module, options);

    routing.emplace(module, start, options.via_worth());
    plan.after_each_stage([&] { plan.show(*routing); });
    const std::size_t open_at_start = start.empty() ? routing->size() : adopt_wires(*routing, start);
    plan.record("connect", {static_cast<std::int64_t>(routing->size()), "connections"});

    const PairBound bound = bound_for_wanted_nets(module);
    plan.record("bound", {bound.pairs, "pairs at least"});

    route_top_down(*routing, plan, limit);
    improve_whole_stack(*routing, plan, limit, bound.pairs);
    tidy_pairs(*routing, plan);

    // Given wires that could not be adopted, and were not found again, must not be lost.
    Wiring wiring = routing->open_count() > open_at_start ? start : with_locked(start, routing->wiring());
    plan.record("trace", {std::ssize(wiring), "wires"});
    return {std::move(wiring), plan.take_figures(), bound, plan.stopped_early()};
}

}  // namespace weft
