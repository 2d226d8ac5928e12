#pragma once

#include "kernels/arrays/bit_plane.h"
#include "model/module/module.h"
#include "route/module/state/path.h"

namespace weft {

/// The sites that a module's rules close to vias. A spacing is kept by leaving open only a lattice of sites that are
/// that far apart, so that no via needs to know of another.
class ViaSites {
public:
    explicit ViaSites(const Module& module);

    bool allows(const Path& path) const;

    void for_each_closed(SpotBox box, const auto& visit) const {
        if (!closes_any_) return;
        for (int j = box.low.j; j <= box.high.j; ++j)
            for (int i = box.low.i; (i = closed_.row(j).next_set(i, box.high.i)) <= box.high.i; ++i) visit(Spot{i, j});
    }
    void for_each_closed(const auto& visit) const { for_each_closed({{}, last_}, visit); }

private:
    bool closes_any_;
    Spot last_;
    BitPlane closed_;  ///< a row for each row of sites, if any is closed
};

}  // namespace weft
