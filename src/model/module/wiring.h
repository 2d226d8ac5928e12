#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <utility>
#include <vector>

#include "model/module/module.h"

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
    bool is_locked = false;  ///< the router leaves it as it is; no file keeps this

    friend bool operator==(const Wire&, const Wire&) = default;
};

/// In an order that does not depend on the wire's direction.
inline std::pair<Site, Site> ends_of(const Wire& wire) {
    return std::minmax(
        {Site{wire.corners.front().x, wire.corners.front().y}, Site{wire.corners.back().x, wire.corners.back().y}});
}

/// Its corners, in such an order.
inline std::vector<Point> course_of(const Wire& wire) {
    return std::min(wire.corners, {wire.corners.rbegin(), wire.corners.rend()});
}

using Wiring = std::vector<Wire>;

}  // namespace weft
