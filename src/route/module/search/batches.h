#pragma once

#include <span>
#include <utility>

#include "kernels/random.h"
#include "kernels/threads/batch_scheduler.h"
#include "route/common/plan.h"
#include "route/common/search_log.h"
#include "route/module/state/connection_id.h"

namespace weft {

/// Calls `visit(id, route)` for each route that a job has found: one, or two for a job of two connections.
void for_each_found(ConnectionId id, auto& route, const auto& visit) { visit(id, route); }
void for_each_found(const std::pair<ConnectionId, ConnectionId>& ids, auto& routes, const auto& visit) {
    visit(ids.first, routes.first);
    visit(ids.second, routes.second);
}

/// `run_in_batches` for searches that give routes, until the plan must stop. They go through the plan's log, if any.
template <class Job>
void search_in_batches(const auto& space, Plan& plan, std::span<const Job> jobs, const auto& search, const auto& commit,
                       BatchSizes sizes = {}) {
    const auto through_log = [&](std::span<const Job> batch, auto& found, const auto& search_all) {
        SearchLog* const log = plan.log();
        if (log == nullptr) return search_all();
        const auto for_each_route = [&](const auto& visit) {
            for (std::size_t k = 0; k < batch.size(); ++k) for_each_found(batch[k], found[k], visit);
        };
        std::uint64_t hash = 0;
        for_each_route([&](ConnectionId id, const auto& /*route*/) { hash = scramble(hash + 1 + index(id)); });
        const auto mark = static_cast<std::int64_t>(hash >> 37U);
        const auto read = [&](Unpacker& bytes) {
            for_each_route([&](ConnectionId id, auto& route) { route = space.unpack_route(bytes, id); });
        };
        if (log->recall(mark, read)) return;
        search_all();
        log->note(mark, [&](std::string& bytes) {
            for_each_route([&](ConnectionId id, const auto& route) { space.pack_route(bytes, id, route); });
        });
    };
    run_in_batches<Job>(
        jobs, search, commit, [&] { return plan.must_stop(); }, sizes, through_log);
}

}  // namespace weft
