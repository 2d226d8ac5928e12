#include "route/pcb/board_router.h"

#include <utility>

#include "route/pcb/lengths/matching.h"
#include "route/pcb/lengths/stubs.h"
#include "route/pcb/mend/mend.h"
#include "route/pcb/pairs/coupling.h"
#include "route/pcb/pours/pour_routing.h"
#include "route/pcb/pours/poured_board.h"

namespace weft::pcb {
namespace {

/// Straightened tracks leave room where those on the lattice did not.
void use_freed_room(const Board& board, Wiring& added, Plan& plan) {
    if (plan.open_count() == 0 || !plan.has(Stage::straighten) || plan.must_stop()) return;
    const PouredBoard before(board, added);
    Wiring all = added;
    all.append(route_into_free_room(before.board(), plan));
    if (all == added) return;
    const std::int64_t open = PouredBoard(board, all).open_count();
    if (open >= before.open_count()) return;
    added = std::move(all);
    plan.count_open_with([open] { return open; });
    plan.record("leftovers", {before.open_count() - open, "more connections"});
}

}  // namespace

BoardOutcome route_board(const Board& board, const RouteOptions& options, const RouteHooks& hooks) {
    Plan plan(options, hooks, [] { return std::int64_t{0}; });
    Board chained = board;
    if (board.book) anchor_strays(chained);
    chain_nets_with_stub_limits(chained);
    const NetRouter coupled = [](const Board& same, Plan& its_plan) {
        return route_coupled(same, its_plan, route_nets);
    };
    const NetRouter matched = [&](const Board& same, Plan& its_plan) { return route_matched(same, its_plan, coupled); };
    Wiring added = route_with_pours(chained, plan, matched);
    use_freed_room(chained, added, plan);
    drop_jogs(added);
    if (board.book) {
        reach_into_pads(board, added);
        cut_at_rule_areas(board, added);
        if (const int laid = feed_starved_pads(board, added); laid > 0) plan.record("spokes", {laid, "tracks"});
    }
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
