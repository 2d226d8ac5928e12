#pragma once

#include <cstddef>
#include <vector>

#include "route/common/plan.h"
#include "route/module/state/space.h"
#include "route/module/top_down/patterns.h"
#include "route/module/top_down/retries.h"
#include "route/module/top_down/waves.h"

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
template <Space F>
void route_pair(F& space, Plan& plan, bool last) {
    const std::size_t open_at_first = space.open().size();
    const auto while_open = [&](Stage stage, const auto& work) {
        if (!space.open().empty()) plan.run(stage, work);
    };

    if (plan.has(Stage::patterns)) route_patterns(space, plan);
    const std::vector<ConnectionId> left_to_waves = space.open();
    if (plan.has(Stage::escape)) escape_and_finish(space, plan);
    while_open(Stage::inner, [&] { return expand_near_then_far(space, plan, open_in_zone(space, Zone::inner)); });
    while_open(Stage::outer, [&] { return expand_near_then_far(space, plan, open_in_zone(space, Zone::outer)); });
    while_open(Stage::waves, [&] { return expand_near_then_far(space, plan, open_by_span(space)); });
    while_open(Stage::restarts, [&] { return restart_waves(space, plan, left_to_waves, wave_restarts); });
    while_open(Stage::exchange, [&] { return exchange_wires(space, plan, exchange_tries * open_at_first); });

    if (space.open().size() * closing_share <= open_at_first)
        while_open(Stage::close, [&] { return close_pair(space, plan); });
    const auto must_finish = [&](std::size_t few) {
        const std::size_t open = space.open().size();
        return open <= few || open == open_at_first;
    };
    const auto search_rest = [&](Search search) { return expand_waves(space, plan, open_by_span(space), search); };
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
