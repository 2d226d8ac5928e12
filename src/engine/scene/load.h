#pragma once

#include <vector>

#include "engine/scene/scene.h"

namespace weft::view {

/// How full a design is, with its wires and with its open connections at their shortest.
struct Load {
    double side = 1;
    int columns = 1;
    std::vector<double> shares;  ///< for square tiles, row by row
    std::vector<int> upright;    ///< how many cross each cut
    std::vector<int> level;
};

/// Of one layer, which takes its share of the open connections, or of all.
Load load_of(const Scene& scene, std::optional<int> layer = {});

}  // namespace weft::view
