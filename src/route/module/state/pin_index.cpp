#include "route/module/state/pin_index.h"

#include <algorithm>
#include <numeric>

#include "kernels/threads/parallel.h"

namespace weft {

PinIndex::PinIndex(const Module& module) : entries_(module.pins.size()) {
    const SiteGrid grid(module.width, module.height);
    sites_ = BitPlane(grid.sites(1), grid.sites(0));
    row_starts_.resize(grid.sites(1) + 1);
    for (const Pin& pin : module.pins) ++row_starts_[Spot::of(pin.site).j];
    std::partial_sum(row_starts_.begin(), row_starts_.end(), row_starts_.begin());
    for (std::uint32_t k = 0; k < module.pins.size(); ++k) {
        const Spot spot = Spot::of(module.pins[k].site);
        entries_[--row_starts_[spot.j]] = {spot.i, PinId{k}};
    }
    for_each_index(grid.sites(1), 32, [&](int row) {
        const auto first = entries_.begin() + row_starts_[row];
        const auto last = entries_.begin() + row_starts_[row + 1];
        std::sort(first, last, [](Entry a, Entry b) { return a.column < b.column; });
        std::for_each(first, last, [&](Entry entry) { sites_.row(row).set(entry.column); });
    });
}

std::optional<PinId> PinIndex::pin_at(Spot spot) const {
    if (!has_pin(spot)) return std::nullopt;
    return std::partition_point(entries_.begin() + row_starts_[spot.j], entries_.begin() + row_starts_[spot.j + 1],
                                [&](Entry entry) { return entry.column < spot.i; })
        ->pin;
}

}  // namespace weft
