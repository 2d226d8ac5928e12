#include "route/pcb/board_router.h"

#include <utility>

#include "route/pcb/lengths/matching.h"
#include "route/pcb/lengths/stubs.h"
#include "route/pcb/pairs/coupling.h"
#include "route/pcb/pours/pour_routing.h"

namespace weft::pcb {

BoardOutcome route_board(const Board& board, const RouteOptions& options, const RouteHooks& hooks) {
    Plan plan(options, hooks, [] { return std::int64_t{0}; });
    Board chained = board;
    chain_nets_with_stub_limits(chained);
    const NetRouter coupled = [](const Board& same, Plan& its_plan) {
        return route_coupled(same, its_plan, route_nets);
    };
    const NetRouter matched = [&](const Board& same, Plan& its_plan) { return route_matched(same, its_plan, coupled); };
    Wiring added = route_with_pours(chained, plan, matched);
    return {std::move(added), plan.take_figures(), plan.stopped_early()};
}

Wiring within_design(const Board& board, Wiring wiring) {
    std::erase_if(wiring.tracks, [&](const Track& track) { return index(track.net) >= board.nets.size(); });
    std::erase_if(wiring.vias, [&](const Via& via) {
        return index(via.net) >= board.nets.size() || via.padstack >= board.padstacks.size();
    });
    return wiring;
}

}  // namespace weft::pcb
