#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "kernels/random.h"
#include "kernels/threads/batch_scheduler.h"
#include "route/common/plan.h"
#include "route/module/search/batches.h"
#include "route/module/state/space.h"
#include "route/module/top_down/waves.h"

namespace weft {

/// What a wired connection is worth to a pair: a long one left open would cost the next pair more.
template <Space F>
std::int64_t worth(const F& space, ConnectionId id) {
    constexpr std::int64_t worth_of_any = 30;  // in grid steps; more favours many short wires over few long ones
    return space.span(id) + worth_of_any;
}

/// Routes the connections `ids` again in random orders, and keeps the order that wires the most.
template <Space F>
Yield restart_waves(F& space, Plan& plan, std::vector<ConnectionId> ids, int restarts) {
    struct Attempt {
        std::vector<std::pair<ConnectionId, typename F::Route>> routes;
        std::int64_t worth = 0;
    };
    const auto lift = [&] {
        Attempt attempt;
        for (const ConnectionId id : ids) {
            if (space.is_open(id)) continue;
            attempt.worth += worth(space, id);
            attempt.routes.emplace_back(id, space.release(id));
        }
        return attempt;
    };

    Random random(plan.options().seed, plan.pair());
    Attempt best = lift();
    Yield yield{0, "better orders"};
    for (; restarts > 0 && best.routes.size() < ids.size() && !plan.must_stop(); --restarts) {
        random.shuffle(ids);
        expand_near_then_far(space, plan, ids);
        if (Attempt attempt = lift(); attempt.worth > best.worth) {
            best = std::move(attempt);
            ++yield.count;
        }
    }
    for (auto& [id, route] : best.routes) space.claim(id, route);
    return yield;
}

/// Puts a connection's wire in the place of `victim`'s, which takes its new route. If it has none, the exchange is
/// made only where the pair loses no worth.
template <Space F>
Fate commit_exchange(F& space, ConnectionId id, ConnectionId victim,
                     std::pair<typename F::Route, typename F::Route>& routes) {
    const bool may_evict = worth(space, id) >= worth(space, victim);
    if (routes.first.empty() || (routes.second.empty() && !may_evict)) return Fate::dropped;
    if (!space.is_open(id) || space.is_open(victim)) return Fate::dropped;
    typename F::Route before = space.release(victim);
    if (space.claim(id, routes.first)) {
        if ((!routes.second.empty() && space.claim(victim, routes.second)) || may_evict) return Fate::committed;
        space.release(id);
    }
    space.claim(victim, before);
    return Fate::dropped;
}

/// Rips up one wire near an open connection's pins and tries both again, `tries` times in all.
template <Space F>
Yield exchange_wires(F& space, Plan& plan, std::int64_t tries) {
    // A round has at least this many tries, so that a few open connections still keep every thread busy.
    constexpr std::size_t least_round = 64;
    using Try = std::pair<ConnectionId, ConnectionId>;
    Random random(plan.options().seed, space.open().size());
    Yield yield{0, "exchanges"};
    while (tries > 0 && !plan.must_stop()) {
        const std::vector<ConnectionId> open = space.open();
        const std::vector<std::vector<ConnectionId>> blockers = space.blockers(open);
        std::vector<Try> round;
        do {
            for (std::size_t k = 0; k < open.size(); ++k)
                if (!blockers[k].empty()) round.emplace_back(open[k], blockers[k][random.below(blockers[k].size())]);
        } while (!round.empty() && round.size() < least_round);
        if (round.empty()) break;
        tries -= static_cast<std::int64_t>(round.size());

        using Routes = std::pair<typename F::Route, typename F::Route>;
        search_in_batches<Try>(
            space, plan, round,
            [&](const Try& pair) {
                const bool stale = !space.is_open(pair.first) || space.is_open(pair.second);
                return stale ? Routes{} : space.search_swap(pair.first, pair.second);
            },
            [&](const Try& pair, Routes& routes) {
                const Fate fate = commit_exchange(space, pair.first, pair.second, routes);
                yield.count += fate == Fate::committed ? 1 : 0;
                return fate;
            });
    }
    return yield;
}

/// Tries by exchange to leave nothing for another pair, for as long as that goes well.
template <Space F>
Yield close_pair(F& space, Plan& plan) {
    constexpr std::size_t tries_per_connection = 6;
    constexpr std::size_t least_tries = 256;
    Yield yield{0, "exchanges"};
    for (std::size_t open = space.open().size(), before = 2 * open; open > 0 && 4 * open <= 3 * before;) {
        yield.count += exchange_wires(space, plan, std::max(least_tries, tries_per_connection * open)).count;
        before = std::exchange(open, space.open().size());
    }
    return yield;
}

}  // namespace weft
