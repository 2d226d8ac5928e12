#include "route/pcb/net_routing.h"

#include "route/pcb/board_fabric.h"
#include "route/pcb/board_patterns.h"
#include "route/pcb/exchange.h"
#include "route/pcb/finish/finish.h"
#include "route/pcb/layer_pairs.h"
#include "route/pcb/rows/single_rows.h"
#include "route/stages/negotiate.h"

namespace weft::pcb {

namespace {

/// Of a time limit. A negotiation that is cut off gives up many wires, and most of them fit again.
constexpr double settling_share = 0.25;
constexpr int normal_polish_passes = 2;
constexpr int best_polish_passes = 8;

}  // namespace

Wiring route_nets(const Board& board, Plan& plan) {
    const RouteOptions& options = plan.options();
    BoardFabric fabric(board, options.effort);
    plan.count_open_with([&] { return fabric.open_count(); });
    plan.record("fabric", {static_cast<std::int64_t>(fabric.size()), "nets"});

    plan.run(Stage::layer_pairs, [&] {
        fabric.set_first_layers(assign_layer_pairs(fabric.terrain()));
        return Yield{static_cast<std::int64_t>(fabric.size()), "nets given layers"};
    });
    plan.run(Stage::single_row, [&] { return route_single_rows(fabric, options); });
    if (plan.has(Stage::patterns) && !plan.must_stop()) route_patterns(fabric, plan);
    plan.show(fabric);

    // One net after another walls too many in, so even the lowest effort completes by negotiation.
    if (plan.has(Stage::negotiate) || plan.has(Stage::complete)) {
        const Convergence convergence(options.effort, static_cast<std::int64_t>(fabric.size()), Regime::rising);
        plan.hold_back(settling_share);
        const bool settled = negotiate(fabric, plan, convergence, "nets");
        plan.hold_back(settling_share / 3);
        if (!settled) plan.record("settle", settle(fabric, plan));
        if (!settled) plan.record("exchange", exchange_ways(fabric, plan));
        plan.hold_back(0);
    } else {
        plan.run(Stage::waves, [&] {
            return improve_without_sharing(fabric, plan, connections_where(fabric, [](ConnectionId) { return true; }),
                                           0);
        });
    }
    plan.run(Stage::polish, [&] {
        return polish(fabric, plan, options.effort == Effort::best ? best_polish_passes : normal_polish_passes);
    });
    Wiring added = fabric.wiring();
    plan.run(Stage::straighten, [&] {
        added = finish(board, added, [&] { return plan.must_stop(); });
        return Yield{std::ssize(added.tracks), "tracks"};
    });
    plan.count_open_with([open = fabric.open_count()] { return open; });
    return added;
}

Wiring route_into_free_room(const Board& board, Plan& plan) {
    BoardFabric fabric(board, plan.options().effort);
    improve_without_sharing(fabric, plan, connections_where(fabric, [](ConnectionId) { return true; }), 0);
    const Wiring added = fabric.wiring();
    return added == Wiring{} ? added : finish(board, added, [&] { return plan.must_stop(); });
}

}  // namespace weft::pcb
