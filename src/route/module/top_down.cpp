#include "route/module/top_down.h"

#include <algorithm>

#include "route/module/dense_region.h"
#include "route/module/pair_fabric.h"
#include "route/stages/pair_pass.h"
#include "route/stages/tidy.h"

namespace weft {

void route_top_down(ModuleRouting& routing, Plan& plan, int pair_limit) {
    const SpotBox dense = dense_region(routing.module());
    // The first pair, and any that holds given wires, has obstacles that the next one has not.
    const int unlike_pairs = std::max(routing.pairs_used(), 1);
    for (int pair = 0; pair < pair_limit && routing.open_count() > 0 && !plan.must_stop(); ++pair) {
        const std::size_t open = routing.open_count();
        plan.enter_pair(pair);
        PairFabric fabric(routing, pair, dense, plan.has(Stage::junctions));
        for (const int priority : routing.priorities()) {
            if (routing.priorities().size() > 1) fabric.attend_to(priority);
            if (!fabric.open().empty()) route_pair(fabric, plan, pair + 1 == pair_limit);
        }
        if (pair >= unlike_pairs && routing.open_count() == open) break;
    }
    plan.enter_pair(-1);
}

void tidy_pairs(ModuleRouting& routing, Plan& plan) {
    if (!plan.has(Stage::straighten) && !plan.has(Stage::clear_pins)) return;
    for (int pair = 0, pairs = routing.pairs_used(); pair < pairs && !plan.must_stop(); ++pair) {
        plan.enter_pair(pair);
        PairFabric fabric(routing, pair, {}, plan.has(Stage::junctions));

        plan.run(Stage::straighten, [&] { return improve_wires(fabric, plan, Aim::straighter); });
        plan.run(Stage::clear_pins, [&] { return improve_wires(fabric, plan, Aim::vias_clear_of_pins); });
        plan.run(Stage::straighten, [&] { return Yield{fabric.square_runs(), "bends removed"}; });
    }
    plan.enter_pair(-1);
}

}  // namespace weft
