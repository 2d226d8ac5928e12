#include "route/module/top_down/dense_region.h"

#include <array>
#include <cstdint>

namespace weft {

SpotBox dense_region(const Module& module) {
    constexpr int bins = 32;
    // The pins of the outermost sixteenth have open country beside them, and need no help to escape.
    constexpr int border_share = 16;
    const SiteGrid grid(module.width, module.height);

    std::array<std::array<std::int64_t, bins>, bins> surplus{};
    for (auto& row : surplus) row.fill(-static_cast<std::int64_t>(module.pins.size()));
    for (const Pin& pin : module.pins) {
        const Spot at = Spot::of(pin.site);
        surplus[at.j * bins / grid.sites(1)][at.i * bins / grid.sites(0)] += std::int64_t{bins} * bins;
    }

    SpotBox best{{0, 0}, {bins - 1, bins - 1}};
    std::int64_t best_sum = 0;
    for (int bottom = 0; bottom < bins; ++bottom) {
        std::array<std::int64_t, bins> columns{};
        for (int top = bottom; top < bins; ++top) {
            std::int64_t sum = 0;
            for (int left = 0, right = 0; right < bins; ++right) {
                sum += columns[right] += surplus[top][right];
                if (sum > best_sum) {
                    best_sum = sum;
                    best = {{left, bottom}, {right, top}};
                } else if (sum <= 0) {
                    sum = 0;
                    left = right + 1;
                }
            }
        }
    }

    const Spot low{best.low.i * grid.sites(0) / bins, best.low.j * grid.sites(1) / bins};
    const Spot high{(best.high.i + 1) * grid.sites(0) / bins, (best.high.j + 1) * grid.sites(1) / bins};
    const Spot border{(high.i - low.i) / border_share, (high.j - low.j) / border_share};
    return {{low.i + border.i, low.j + border.j}, {high.i - border.i, high.j - border.j}};
}

}  // namespace weft
