#include "route/pcb/exchange.h"

#include "route/stages/negotiate.h"

namespace weft::pcb {
namespace {

/// Searches without a gain after which it ends. Each costs about a millisecond.
constexpr std::int64_t normal_patience = 3000;
constexpr std::int64_t best_patience = 30000;
/// With few connections open, there are few things to try.
constexpr std::int64_t tries_per_open_connection = 300;
/// One move in so many may open a connection more than it closes, but only this far above the best so far.
constexpr int uphill_share = 8;
constexpr std::int64_t most_uphill = 3;
/// Searches after which the history is halved, so that it tells of recent contests.
constexpr std::int64_t memory = 500;

}  // namespace

Yield exchange_ways(BoardFabric& fabric, Plan& plan) {
    const std::int64_t patience = plan.options().effort == Effort::best ? best_patience : normal_patience;
    const std::int64_t open_before = fabric.open_count();
    Random random(plan.options().seed, 1);
    std::vector<NetRoute> best = fabric.routes();
    std::int64_t least_open = open_before;
    fabric.begin_exchange();
    for (std::int64_t in_vain = 0, remembered = memory; !plan.must_stop();) {
        std::vector<ConnectionId> ids = connections_where(fabric, [&](ConnectionId id) { return fabric.may_gain(id); });
        if (ids.empty() ||
            in_vain > std::min(patience, patience / normal_patience * tries_per_open_connection * least_open))
            break;
        if (remembered >= memory) {
            fabric.halve_history();
            remembered = 0;
        }
        plan.show(fabric);
        random.shuffle(ids);
        const std::uint64_t salt = random.next();
        search_in_batches<ConnectionId>(
            fabric, plan, ids, [&](ConnectionId id) { return fabric.search_one_more(id, salt); },
            [&](ConnectionId id, NetRoute& route) {
                const bool may_lose = random.below(uphill_share) == 0 && fabric.open_count() < least_open + most_uphill;
                ++in_vain;
                ++remembered;
                if (!fabric.place_and_evict(id, std::move(route), may_lose ? 1 : 0)) return Fate::dropped;
                if (fabric.open_count() < least_open) {
                    least_open = fabric.open_count();
                    best = fabric.routes();
                    in_vain = 0;
                }
                return Fate::committed;
            },
            {fabric.batch_size(), fabric.batch_size()});
    }
    for (std::uint32_t k = 0; k < best.size(); ++k) fabric.put_back(ConnectionId{k}, std::move(best[k]));
    return {open_before - least_open, "more connections"};
}

}  // namespace weft::pcb
