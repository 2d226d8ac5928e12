#include "kernels/grids/layer_sweep.h"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include "support/plain_layer_search.h"

namespace weft::grids {
namespace {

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
