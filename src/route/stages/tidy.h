#pragma once

#include "route/fabric.h"
#include "route/plan.h"
#include "route/stages/waves.h"

namespace weft {

/// Finds each of the pair's wires again, and takes the new one where it is better.
template <Fabric F>
Yield improve_wires(F& fabric, Plan& plan, Aim aim) {
    return {search_and_take(
                fabric, plan, fabric.wired(), [&](ConnectionId id) { return fabric.search_better(id, aim); },
                [&](ConnectionId id, typename F::Route& route) {
                    typename F::Route before = fabric.release(id);
                    if (fabric.claim(id, route)) return true;
                    fabric.claim(id, before);
                    return false;
                }),
            "better wires"};
}

}  // namespace weft
