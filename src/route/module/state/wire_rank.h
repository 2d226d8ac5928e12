#pragma once

#include <compare>

#include "route/module/state/routing.h"

namespace weft {

/// What makes one wire better than another, most important first. Less is better.
struct WireRank {
    WireRank(const ModuleRouting& routing, const Path& path)
        : cost(length_of(path) + routing.via_cost() * vias_of(path)), vias(vias_of(path)) {
        for (const Run& run : path) bent_runs += run.uses_channel() ? 1 : 0;
        for_each_via(path, [&](Spot spot, int, int) { under_pins += routing.has_pin(spot) ? 1 : 0; });
    }

    int cost;  ///< its length and what its vias are worth
    int vias;
    int bent_runs = 0;
    int under_pins = 0;

    friend auto operator<=>(const WireRank&, const WireRank&) = default;
};

}  // namespace weft
