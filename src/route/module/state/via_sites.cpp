#include "route/module/state/via_sites.h"

#include <algorithm>
#include <cstdint>

namespace weft {

ViaSites::ViaSites(const Module& module)
    : closes_any_(module.rules.via_spacing > 2 || !module.rules.without_vias.empty()),
      last_(Spot::of({module.width - 1, module.height - 1})) {
    if (!closes_any_) return;
    closed_ = BitPlane(last_.j + 1, last_.i + 1);

    // The lattice is spanned by (pitch, -1) and (1, pitch). Unlike a square one it meets every row and column, as it
    // must: a wire reaches only the rows next to its pin's before it needs a via.
    if (const std::int64_t pitch = (module.rules.via_spacing + 1) / 2; pitch > 1) {
        const std::int64_t period = pitch * pitch + 1;
        for (int j = 0; j <= last_.j; ++j) {
            closed_.row(j).fill(0, last_.i, true);
            for (std::int64_t i = (period - pitch * j % period) % period; i <= last_.i; i += period)
                closed_.row(j).clear(static_cast<int>(i));
        }
    }
    for (const SiteBox& box : module.rules.without_vias) {
        const Spot low = Spot::of({std::max(box.low.x, 0) + 1, std::max(box.low.y, 0) + 1});
        if (box.high.x < 0 || box.high.y < 0) continue;
        const Spot high = Spot::of(box.high);
        for (int j = low.j; j <= std::min(high.j, last_.j); ++j)
            closed_.row(j).fill(low.i, std::min(high.i, last_.i), true);
    }
}

bool ViaSites::allows(const Path& path) const {
    bool allowed = true;
    if (closes_any_)
        for_each_via(path, [&](Spot spot, int, int) { allowed = allowed && !closed_.row(spot.j).test(spot.i); });
    return allowed;
}

}  // namespace weft
