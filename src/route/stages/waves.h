#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "kernels/batch_scheduler.h"
#include "route/fabric.h"
#include "route/plan.h"
#include "route/stages/batches.h"

namespace weft {

/// The open connections, shortest first.
template <Fabric F>
std::vector<ConnectionId> open_by_span(const F& fabric) {
    std::vector<std::pair<std::int64_t, ConnectionId>> ranked;
    for (const ConnectionId id : fabric.open()) ranked.emplace_back(fabric.span(id), id);
    std::sort(ranked.begin(), ranked.end());
    std::vector<ConnectionId> ids;
    ids.reserve(ranked.size());
    for (const auto& entry : ranked) ids.push_back(entry.second);
    return ids;
}

template <Fabric F>
std::vector<ConnectionId> open_in_zone(const F& fabric, Zone zone) {
    std::vector<ConnectionId> ids = open_by_span(fabric);
    std::erase_if(ids, [&](ConnectionId id) { return fabric.zone(id) != zone; });
    return ids;
}

/// Finds routes for many connections at once and takes those that still fit. Returns how many it took.
std::int64_t search_and_take(const auto& fabric, Plan& plan, const std::vector<ConnectionId>& ids, const auto& search,
                             const auto& take) {
    std::int64_t taken = 0;
    search_in_batches<ConnectionId>(
        fabric, plan, ids, search,
        [&](ConnectionId id, auto& route) {
            if (route.empty()) return Fate::dropped;
            if (!take(id, route)) return Fate::lost;
            ++taken;
            return Fate::committed;
        },
        BatchSizes::for_jobs(ids.size()));
    return taken;
}

template <Fabric F>
Yield expand_waves(F& fabric, Plan& plan, const std::vector<ConnectionId>& ids, Search search) {
    return {search_and_take(
                fabric, plan, ids, [&](ConnectionId id) { return fabric.search(id, search); },
                [&](ConnectionId id, typename F::Route& route) { return fabric.claim(id, route); }),
            "wires"};
}

/// Gives every connection the chance of a short wire before any may take a long one.
template <Fabric F>
Yield expand_near_then_far(F& fabric, Plan& plan, std::vector<ConnectionId> ids) {
    Yield yield = expand_waves(fabric, plan, ids, Search::near);
    std::erase_if(ids, [&](ConnectionId id) { return !fabric.is_open(id); });
    yield.count += expand_waves(fabric, plan, ids, Search::far).count;
    return yield;
}

/// Leads the connections that cross the dense region's border out of it, and only then finishes them.
template <Fabric F>
void escape_and_finish(F& fabric, Plan& plan) {
    const std::vector<ConnectionId> crossing = open_in_zone(fabric, Zone::crossing);
    std::vector<ConnectionId> escaped;
    search_and_take(
        fabric, plan, crossing, [&](ConnectionId id) { return fabric.search_escape(id); },
        [&](ConnectionId id, typename F::Route& start) {
            if (!fabric.reserve_escape(id, start)) return false;
            escaped.push_back(id);
            return true;
        });
    plan.record("escape", {static_cast<std::int64_t>(escaped.size()), "escapes"});

    Yield finished = expand_waves(fabric, plan, escaped, Search::far);
    for (const ConnectionId id : escaped) fabric.drop_escape(id);
    finished.count += expand_waves(fabric, plan, open_in_zone(fabric, Zone::crossing), Search::far).count;
    plan.record("finish", finished);
}

}  // namespace weft
