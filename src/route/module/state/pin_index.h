#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "kernels/arrays/bit_plane.h"
#include "model/module/module.h"
#include "route/module/state/path.h"

namespace weft {

/// Which pin stands on a site.
class PinIndex {
public:
    explicit PinIndex(const Module& module);

    /// A row for each row of sites.
    const BitPlane& sites() const { return sites_; }
    bool has_pin(Spot spot) const { return sites_.row(spot.j).test(spot.i); }
    std::optional<PinId> pin_at(Spot spot) const;

private:
    struct Entry {
        std::int32_t column = 0;
        PinId pin{};
    };

    BitPlane sites_;
    std::vector<Entry> entries_;
    std::vector<std::uint32_t> row_starts_;
};

}  // namespace weft
