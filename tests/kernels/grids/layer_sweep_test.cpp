#include "kernels/grids/layer_sweep.h"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <map>
#include <set>

#include "kernels/random.h"

namespace weft::grids {
namespace {

constexpr int sweep_side = 14;

/// Dijkstra's search over a point and the way by which it was reached.
int plain_cost(const LayerSweep& priced, const SweepTariff& tariff, int layers, Point from, Point to) {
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

PriceGrid crowded_grid(Random& random, int layers) {
    PriceGrid grid(sweep_side, sweep_side, layers);
    for (int k = 0; k < sweep_side * sweep_side * layers; ++k) {
        const auto any = [&](int count) { return static_cast<int>(random.below(count)); };
        const Spot spot = Spot::of({any(sweep_side), any(sweep_side), any(layers)}, static_cast<Use>(any(uses)));
        grid[spot] = any(3) == 0 ? entry::blocked : any(2) + (any(9) << entry::history_shift);
    }
    return grid;
}

TEST(LayerSweep, WithEnoughReturnsCostsWhatAPlainSearchDoes) {
    int found = 0;
    for (const auto target : hwy::SupportedAndGeneratedTargets()) {
        hwy::SetSupportedTargetsForTest(target);
        Random random(target);
        for (const int layers : {1, 2, 3, 9, 17}) {
            SweepTariff tariff{.run = 3, .via = 20, .via_layer = 2, .sharing = 40, .via_weight = 2};
            for (SweepTariff::ByLayer& steps : tariff.steps)
                for (int layer = 0; layer < most_layers; ++layer)
                    steps[layer] = layer < layers ? 5 + random.below(9) : barred;
            LayerSweep sweep;
            sweep.open(crowded_grid(random, layers),
                       {layers % 2 == 0, 0, std::vector(sweep_side, std::array{0, sweep_side - 1})});
            sweep.price(tariff);
            const Point from{1, 2, 0};
            const Point to{12, 9, layers - 1};
            const auto path = sweep.find(std::array{PathEnd{from}}, std::array{PathEnd{to}}, sweep_side);
            EXPECT_EQ(path ? path->cost : barred, plain_cost(sweep, tariff, layers, from, to))
                << hwy::TargetName(target) << ", layers: " << layers;
            if (!path) continue;
            ++found;
            EXPECT_EQ(std::pair(path->points.front(), path->points.back()), std::pair(from, to));
            EXPECT_EQ(sweep.price_of(path->points), path->cost);
        }
    }
    hwy::SetSupportedTargetsForTest(0);
    EXPECT_GE(found, 4);
}

}  // namespace
}  // namespace weft::grids
