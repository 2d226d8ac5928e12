#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include "kernels/random.h"
#include "kernels/threads/batch_scheduler.h"
#include "kernels/threads/parallel.h"
#include "route/common/plan.h"
#include "route/module/search/batches.h"
#include "route/module/stack/convergence.h"
#include "route/module/state/space.h"

namespace weft {

/// The connections for which `wanted` holds, in order.
template <PricedSpace F>
std::vector<ConnectionId> connections_where(const F& space, const auto& wanted) {
    std::vector<ConnectionId> ids;
    for (std::uint32_t k = 0; k < space.size(); ++k)
        if (wanted(ConnectionId{k})) ids.push_back(ConnectionId{k});
    return ids;
}

/// Gives each long open connection a corridor, twice over, so that the first to choose also see the last.
template <TiledSpace F>
Yield plan_corridors(F& space, Plan& plan) {
    const auto ids = connections_where(space, [&](ConnectionId id) { return space.is_open(id) && space.is_long(id); });
    if (!ids.empty()) space.count_wires_on_tiles();
    for (int pass = 0; pass < 2; ++pass) {
        run_in_batches<ConnectionId>(
            ids, [&](ConnectionId id) { return space.plan_corridor(id); },
            [&](ConnectionId id, typename F::Corridor& corridor) {
                space.set_corridor(id, std::move(corridor));
                return Fate::committed;
            },
            [&] { return plan.must_stop(); }, BatchSizes::fixed(ids.size() / 16));
    }
    return {std::ssize(ids), "corridors"};
}

/// Finds the wires of `ids` again at the prices of the moment, but leaves alone those whose rivals have moved away.
template <PricedSpace F>
void reroute(F& space, Plan& plan, const std::vector<ConnectionId>& ids, std::uint64_t salt) {
    const auto needs_route = [&](ConnectionId id) { return space.is_open(id) || space.overlaps(id) > 0; };
    search_in_batches<ConnectionId>(
        space, plan, ids,
        [&](ConnectionId id) { return needs_route(id) ? space.search(id, salt) : typename F::Route{}; },
        [&](ConnectionId id, typename F::Route& route) {
            if (route.empty() || !needs_route(id)) return Fate::dropped;
            typename F::Route before = space.lift(id);
            if (space.place(id, std::move(route))) return Fate::committed;
            space.put_back(id, std::move(before));
            return Fate::lost;
        },
        {space.batch_size(), space.batch_size()});
}

/// Wires every open connection that has a way at all, over other wires if need be, and then reroutes those that
/// overlap under rising prices (PathFinder). True once none overlaps; false if that looks hopeless or time is up.
template <PricedSpace F>
bool negotiate(F& space, Plan& plan, Convergence convergence, const std::string& where) {
    Random random(plan.options().seed);
    std::vector<ConnectionId> contested = connections_where(space, [&](ConnectionId id) { return space.is_open(id); });
    std::vector<int> overlaps(space.size());
    for (int round = 0;; ++round) {
        space.begin_round(convergence.pressure());
        random.shuffle(contested);
        reroute(space, plan, contested, random.next());
        for_each_index(space.size(), 64,
                       [&](std::size_t k) { overlaps[k] = space.overlaps(static_cast<ConnectionId>(k)); });
        contested = connections_where(space, [&](ConnectionId id) { return overlaps[index(id)] > 0; });
        for_each_index(contested.size(), 16,
                       [&](std::size_t k) { space.note_overlaps(contested[k], overlaps[index(contested[k])]); });
        const std::int64_t places = std::accumulate(overlaps.begin(), overlaps.end(), std::int64_t{0});
        convergence.add_round(std::ssize(contested), places);
        plan.end_round(places);
        plan.show(space);

        const bool ended = contested.empty() || convergence.is_hopeless() || plan.must_stop();
        if (ended || (round + 1) % (round < 100 ? 10 : 100) == 0)
            plan.record("negotiate",
                        {std::ssize(contested), "contested " + where + " after round " + std::to_string(round + 1)});
        if (ended) return contested.empty();
    }
}

/// Takes better wires where they overlap nothing. For an open connection, any wire is better.
template <PricedSpace F>
Yield improve_without_sharing(F& space, Plan& plan, const std::vector<ConnectionId>& ids, std::uint64_t salt) {
    Yield yield{0, "better wires"};
    space.forbid_sharing();
    search_in_batches<ConnectionId>(
        space, plan, ids,
        [&](ConnectionId id) { return space.is_open(id) ? space.search(id, salt) : space.search_better(id, salt); },
        [&](ConnectionId id, typename F::Route& route) {
            if (route.empty()) return Fate::dropped;
            typename F::Route before = space.lift(id);
            if (!space.place(id, std::move(route)) || space.overlaps(id) > 0) {
                space.lift(id);
                space.put_back(id, std::move(before));
                return Fate::lost;
            }
            ++yield.count;
            return Fate::committed;
        },
        {std::min(space.batch_size(), BatchSizes::for_jobs(ids.size()).least)});
    return yield;
}

/// Makes a failed negotiation legal: takes away wires, those with most overlaps first, and puts back what fits.
template <PricedSpace F>
Yield settle(F& space, Plan& plan) {
    std::vector<std::pair<int, ConnectionId>> ranked;
    for (std::uint32_t k = 0; k < space.size(); ++k)
        if (const int overlaps = space.overlaps(ConnectionId{k}); overlaps > 0)
            ranked.emplace_back(-overlaps, ConnectionId{k});
    std::sort(ranked.begin(), ranked.end());
    std::vector<ConnectionId> lifted;
    for (const auto& [rank, id] : ranked) {
        if (space.overlaps(id) == 0) continue;
        space.give_way(id);
        lifted.push_back(id);
    }
    improve_without_sharing(space, plan, lifted, 0);
    return {std::count_if(lifted.begin(), lifted.end(), [&](ConnectionId id) { return space.is_open(id); }),
            "given up"};
}

/// Shortens wires, and then spares vias and bends. Each pass may use the room that the one before made.
template <PricedSpace F>
Yield polish(F& space, Plan& plan, int passes) {
    const auto wired = connections_where(space, [&](ConnectionId id) { return !space.is_open(id); });
    Yield yield{0, "better wires"};
    for (int pass = 0; pass < passes; ++pass) {
        const std::int64_t gained = improve_without_sharing(space, plan, wired, pass).count;
        yield.count += gained;
        plan.show(space);
        if (gained == 0) break;
    }
    return yield;
}

}  // namespace weft
