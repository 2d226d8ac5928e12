#pragma once

#include <set>

#include "kernels/grids/layer_sweep.h"
#include "kernels/random.h"

namespace weft::grids {

inline constexpr int sweep_side = 14;

/// Dijkstra's search over a point and the way by which it was reached.
inline int plain_cost(const LayerSweep& priced, const SweepTariff& tariff, int layers, Point from, Point to) {
    using State = std::pair<Point, Point>;
    std::set<std::pair<int, State>> queue{{0, {from, from}}};
    std::set<State> done;
    while (!queue.empty()) {
        const auto [cost, state] = queue.extract(queue.begin()).value();
        const auto [before, at] = state;
        if (at == to || cost >= barred) return std::min<int>(cost, barred);
        if (!done.insert(state).second) continue;
        for (int way = 0; way < 9; ++way) {
            const Point next{at.x + way % 3 - 1, at.y + way / 3 - 1, at.layer};
            const bool goes_on = before == Point{2 * at.x - next.x, 2 * at.y - next.y, at.layer};
            if (next != at && std::min(next.x, next.y) >= 0 && std::max(next.x, next.y) < sweep_side)
                queue.insert({cost + priced.price_of(std::array{at, next}) - (goes_on ? tariff.run : 0), {at, next}});
        }
        for (Point next{at.x, at.y, 0}; next.layer < layers; ++next.layer)
            if (next != at) queue.insert({cost + priced.price_of(std::array{at, next}), {next, next}});
    }
    return barred;
}

inline PriceGrid crowded_grid(Random& random, int layers) {
    PriceGrid grid(sweep_side, sweep_side, layers);
    for (int k = 0; k < sweep_side * sweep_side * layers; ++k) {
        const auto any = [&](int count) { return static_cast<int>(random.below(count)); };
        const Spot spot = Spot::of({any(sweep_side), any(sweep_side), any(layers)}, static_cast<Use>(any(uses)));
        grid[spot] = any(3) == 0 ? entry::blocked : any(2) + (any(9) << entry::history_shift);
    }
    return grid;
}

}  // namespace weft::grids
