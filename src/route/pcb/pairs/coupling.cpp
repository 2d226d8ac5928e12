#include "route/pcb/pairs/coupling.h"

#include <algorithm>
#include <map>

#include "route/pcb/distance.h"
#include "route/pcb/needless_wiring.h"
#include "route/pcb/pairs/splitting.h"
#include "route/pcb/pairs/trunks.h"

namespace weft::pcb {
namespace {

constexpr double least_miss = 1'000;

/// The nets whose leads have joined a coupled run elsewhere than at its end, which now leads nowhere.
std::set<NetId> nets_with_loose_runs(const Board& board, const Wiring& coupled, const Wiring& all) {
    std::multimap<NetId, Stroke> strokes;
    for (const Stroke& stroke : strokes_of(board, all)) strokes.emplace(stroke.net, stroke);
    std::set<NetId> nets;
    for (const Track& run : coupled.tracks)
        for (const Vec end : {run.points.front(), run.points.back()}) {
            const auto [first, last] = strokes.equal_range(run.net);
            const auto holds = [&](const auto& each) {
                return each.second.meets_layer(run.layer) &&
                       squared_distance(end, each.second.a, each.second.b) < least_miss * least_miss;
            };
            if (std::count_if(first, last, holds) < 2) nets.insert(run.net);
        }
    return nets;
}

Wiring without_loose_runs(const Board& board, const Wiring& coupled, Wiring all) {
    const std::set<NetId> nets = nets_with_loose_runs(board, coupled, all);
    if (nets.empty()) return all;
    const PouredBoard before(board, all);
    Wiring needed = without_needless(before, nets);
    return PouredBoard(board, needed).open_count() <= before.open_count() ? needed : all;
}

/// The trunks are laid first, `alone` or among all other nets, and then everything else is routed round them.
Wiring route_round_trunks(const Board& board, const std::vector<TrunkPlan>& trunks, bool alone, Plan& plan,
                          const NetRouter& route) {
    const Wiring coupled = split_trunks(board, trunks, route_nets(with_wide_nets(board, trunks, alone), plan));
    Wiring added = route(with_trunks(board, coupled), plan);
    added.append(coupled);
    return without_loose_runs(board, coupled, std::move(added));
}

}  // namespace

Wiring route_coupled(const Board& board, Plan& plan, const NetRouter& route) {
    const std::vector<TrunkPlan> trunks = plan_trunks(board);
    if (trunks.empty()) return route(board, plan);

    Wiring best = route_round_trunks(board, trunks, true, plan, route);
    std::int64_t open = plan.open_count();
    if (open == 0 || plan.must_stop()) return best;
    if (Wiring plain = route(board, plan); plan.open_count() < open) {
        best = std::move(plain);
        open = plan.open_count();
        if (!plan.must_stop())
            if (Wiring coupled = route_round_trunks(board, trunks, false, plan, route); plan.open_count() <= open) {
                best = std::move(coupled);
                open = plan.open_count();
            }
    }
    plan.count_open_with([open] { return open; });
    return best;
}

}  // namespace weft::pcb
