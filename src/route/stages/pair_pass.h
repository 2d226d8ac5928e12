#pragma once

#include <cstddef>
#include <vector>

#include "route/fabric.h"
#include "route/plan.h"
#include "route/stages/patterns.h"
#include "route/stages/retries.h"
#include "route/stages/waves.h"

namespace weft {

/// Random orders tried after the first. Each costs as much as the first pass of waves.
inline constexpr int wave_restarts = 2;
/// Tries of the exchange, for each connection that the pair began with.
inline constexpr std::size_t exchange_tries = 6;
/// A pair that has left no more than one connection in this many is worth some tries at making it the last.
inline constexpr std::size_t closing_share = 5;

/// With so few left, a pair is worth searches that may flood all of it, and then exact ones.
inline constexpr std::size_t few_for_floods = 24;
inline constexpr std::size_t few_for_exact = 2;

/// Wires as many open connections as it can on one pair. `last` says that there is no pair below.
template <Fabric F>
void route_pair(F& fabric, Plan& plan, bool last) {
    const std::size_t open_at_first = fabric.open().size();
    const auto while_open = [&](Stage stage, const auto& work) {
        if (!fabric.open().empty()) plan.run(stage, work);
    };

    if (plan.has(Stage::patterns)) route_patterns(fabric, plan);
    const std::vector<ConnectionId> left_to_waves = fabric.open();
    if (plan.has(Stage::escape)) escape_and_finish(fabric, plan);
    while_open(Stage::inner, [&] { return expand_near_then_far(fabric, plan, open_in_zone(fabric, Zone::inner)); });
    while_open(Stage::outer, [&] { return expand_near_then_far(fabric, plan, open_in_zone(fabric, Zone::outer)); });
    while_open(Stage::waves, [&] { return expand_near_then_far(fabric, plan, open_by_span(fabric)); });
    while_open(Stage::restarts, [&] { return restart_waves(fabric, plan, left_to_waves, wave_restarts); });
    while_open(Stage::exchange, [&] { return exchange_wires(fabric, plan, exchange_tries * open_at_first); });

    if (fabric.open().size() * closing_share <= open_at_first)
        while_open(Stage::close, [&] { return close_pair(fabric, plan); });
    const auto must_finish = [&](std::size_t few) {
        const std::size_t open = fabric.open().size();
        return open <= few || open == open_at_first;
    };
    const auto search_rest = [&](Search search) { return expand_waves(fabric, plan, open_by_span(fabric), search); };
    // Negotiation does the work of these slow searches better, except for proving that there is no way.
    const bool negotiates = plan.has(Stage::negotiate);
    if (negotiates ? must_finish(0) : last || must_finish(few_for_floods)) {
        while_open(Stage::waves, [&] { return search_rest(Search::anywhere); });
        while_open(Stage::other_ends, [&] { return search_rest(Search::other_ends); });
    }
    if (must_finish(negotiates ? 0 : few_for_exact))
        while_open(Stage::exact, [&] { return search_rest(Search::exact); });
}

}  // namespace weft
