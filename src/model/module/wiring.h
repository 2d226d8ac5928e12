#pragma once

#include <compare>
#include <cstdint>
#include <vector>

#include "model/ids.h"

namespace weft {

/// A grid point. Layers count from 0 at the top; even layers run along x, odd layers along y.
struct Point {
    std::int32_t x = 0;
    std::int32_t y = 0;
    std::int32_t z = 0;

    friend auto operator<=>(const Point&, const Point&) = default;
};

/// A wire from pin to pin, by its corner points. Each leg runs along one axis.
struct Wire {
    NetId net{};
    std::vector<Point> corners;

    friend bool operator==(const Wire&, const Wire&) = default;
};

using Wiring = std::vector<Wire>;

}  // namespace weft
