#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "kernels/threads/batch_scheduler.h"
#include "route/common/plan.h"
#include "route/module/search/batches.h"
#include "route/module/state/space.h"
#include "route/module/top_down/thoroughness.h"

namespace weft {

/// The open connections, shortest first.
template <Space F>
std::vector<ConnectionId> open_by_span(const F& space) {
    std::vector<std::pair<std::int64_t, ConnectionId>> ranked;
    for (const ConnectionId id : space.open()) ranked.emplace_back(space.span(id), id);
    std::sort(ranked.begin(), ranked.end());
    std::vector<ConnectionId> ids;
    ids.reserve(ranked.size());
    for (const auto& entry : ranked) ids.push_back(entry.second);
    return ids;
}

template <Space F>
std::vector<ConnectionId> open_in_zone(const F& space, Zone zone) {
    std::vector<ConnectionId> ids = open_by_span(space);
    std::erase_if(ids, [&](ConnectionId id) { return space.zone(id) != zone; });
    return ids;
}

/// Finds routes for many connections at once and takes those that still fit. Returns how many it took.
std::int64_t search_and_take(const auto& space, Plan& plan, const std::vector<ConnectionId>& ids, const auto& search,
                             const auto& take) {
    std::int64_t taken = 0;
    search_in_batches<ConnectionId>(
        space, plan, ids, search,
        [&](ConnectionId id, auto& route) {
            if (route.empty()) return Fate::dropped;
            if (!take(id, route)) return Fate::lost;
            ++taken;
            return Fate::committed;
        },
        BatchSizes::for_jobs(ids.size()));
    return taken;
}

template <Space F>
Yield expand_waves(F& space, Plan& plan, const std::vector<ConnectionId>& ids, Search search) {
    Yield yield{0, "wires"};
    constexpr std::size_t least_sample = 64;
    const std::size_t part_size = std::max(least_sample, ids.size() / 8);
    const int least_percent = search <= Search::far ? Thoroughness::of(plan.options().effort).least_success_percent : 0;
    for (std::size_t first = 0; first < ids.size(); first += part_size) {
        const std::vector part(ids.begin() + first, ids.begin() + std::min(first + part_size, ids.size()));
        const std::int64_t taken = search_and_take(
            space, plan, part, [&](ConnectionId id) { return space.search(id, search); },
            [&](ConnectionId id, typename F::Route& route) { return space.claim(id, route); });
        yield.count += taken;
        if (100 * taken < least_percent * std::ssize(part)) break;
    }
    return yield;
}

/// Gives every connection the chance of a short wire before any may take a long one.
template <Space F>
Yield expand_near_then_far(F& space, Plan& plan, std::vector<ConnectionId> ids) {
    Yield yield = expand_waves(space, plan, ids, Search::near);
    std::erase_if(ids, [&](ConnectionId id) { return !space.is_open(id); });
    yield.count += expand_waves(space, plan, ids, Search::far).count;
    return yield;
}

/// Leads the connections that cross the dense region's border out of it, and only then finishes them.
template <Space F>
void escape_and_finish(F& space, Plan& plan) {
    const std::vector<ConnectionId> crossing = open_in_zone(space, Zone::crossing);
    std::vector<ConnectionId> escaped;
    search_and_take(
        space, plan, crossing, [&](ConnectionId id) { return space.search_escape(id); },
        [&](ConnectionId id, typename F::Route& start) {
            if (!space.reserve_escape(id, start)) return false;
            escaped.push_back(id);
            return true;
        });
    plan.record("escape", {static_cast<std::int64_t>(escaped.size()), "escapes"});

    Yield finished = expand_waves(space, plan, escaped, Search::far);
    for (const ConnectionId id : escaped) space.drop_escape(id);
    finished.count += expand_waves(space, plan, open_in_zone(space, Zone::crossing), Search::far).count;
    plan.record("finish", finished);
}

}  // namespace weft
