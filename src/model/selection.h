#pragma once

#include <algorithm>
#include <vector>

#include "geom/figure.h"
#include "model/ids.h"

namespace weft {

/// Where a piece of copper lies: in a board's nanometres, or in a module's grid steps.
struct Extent {
    pcb::Box box;
    int top = 0;
    int bottom = 0;
};

/// Regions and layers. An empty list leaves nothing out.
struct Bounds {
    std::vector<pcb::Box> regions{};
    std::vector<int> layers{};

    bool are_open() const { return regions.empty() && layers.empty(); }
    bool meet_layers(int top, int bottom) const {
        return layers.empty() ||
               std::ranges::any_of(layers, [&](int layer) { return top <= layer && layer <= bottom; });
    }
    bool meet(const Extent& extent) const {
        return meet_layers(extent.top, extent.bottom) &&
               (regions.empty() ||
                std::ranges::any_of(regions, [&](const pcb::Box& box) { return box.meets(extent.box); }));
    }
};

/// The copper that a user has chosen.
struct CopperSelection {
    std::vector<bool> nets;  ///< their wires are chosen, as far as they meet the bounds
    std::vector<bool> pins;  ///< by a board's pads, or a module's pins
    Bounds bounds{};
    std::vector<NetId> excepted{};  ///< not even pushed aside
};

}  // namespace weft
