#include "route/module/top_down/top_down.h"

#include <algorithm>

#include "route/module/top_down/dense_region.h"
#include "route/module/top_down/pair_pass.h"
#include "route/module/top_down/pair_space.h"
#include "route/module/top_down/tidy.h"

namespace weft {

void route_top_down(ModuleRouting& routing, Plan& plan, int pair_limit) {
    const SpotBox dense = dense_region(routing.module());
    // The first pair, and any that holds given wires, has obstacles that the next one has not.
    const int unlike_pairs = std::max(routing.pairs_used(), 1);
    for (int pair = 0; pair < pair_limit && routing.open_count() > 0 && !plan.must_stop(); ++pair) {
        const std::size_t open = routing.open_count();
        plan.enter_pair(pair);
        PairSpace space(routing, pair, dense, plan.has(Stage::junctions), plan.options().effort);
        for (const int priority : routing.priorities()) {
            if (routing.priorities().size() > 1) space.attend_to(priority);
            if (!space.open().empty()) route_pair(space, plan, pair + 1 == pair_limit);
        }
        if (pair >= unlike_pairs && routing.open_count() == open) break;
    }
    plan.enter_pair(-1);
}

void tidy_pairs(ModuleRouting& routing, Plan& plan) {
    if (!plan.has(Stage::straighten) && !plan.has(Stage::clear_pins)) return;
    for (int pair = 0, pairs = routing.pairs_used(); pair < pairs && !plan.must_stop(); ++pair) {
        plan.enter_pair(pair);
        PairSpace space(routing, pair, {}, plan.has(Stage::junctions));

        plan.run(Stage::straighten, [&] { return improve_wires(space, plan, Aim::straighter); });
        plan.run(Stage::clear_pins, [&] { return improve_wires(space, plan, Aim::vias_clear_of_pins); });
        plan.run(Stage::straighten, [&] { return Yield{space.square_runs(), "bends removed"}; });
    }
    plan.enter_pair(-1);
}

}  // namespace weft
