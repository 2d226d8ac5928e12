#pragma once

#include "route/common/plan.h"
#include "route/module/state/space.h"
#include "route/module/top_down/waves.h"

namespace weft {

/// Finds each of the pair's wires again, and takes the new one where it is better.
template <Space F>
Yield improve_wires(F& space, Plan& plan, Aim aim) {
    return {search_and_take(
                space, plan, space.wired(), [&](ConnectionId id) { return space.search_better(id, aim); },
                [&](ConnectionId id, typename F::Route& route) {
                    typename F::Route before = space.release(id);
                    if (space.claim(id, route)) return true;
                    space.claim(id, before);
                    return false;
                }),
            "better wires"};
}

}  // namespace weft
