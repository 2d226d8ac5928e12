#pragma once

#include <cstdint>
#include <cstdlib>

#include "model/module/module.h"
#include "model/module/wiring.h"

namespace weft::checking {

inline constexpr std::int32_t most_layers = 2 * most_plane_pairs;

inline bool on_site(Point point) { return point.x % 2 == 0 && point.y % 2 == 0; }
inline bool runs_along_x(std::int32_t layer) { return layer % 2 == 0; }
/// The coordinate that changes along the point's layer, and the one that tells its lines apart.
inline std::int32_t position_of(Point point) { return runs_along_x(point.z) ? point.x : point.y; }
inline std::int32_t track_of(Point point) { return runs_along_x(point.z) ? point.y : point.x; }

/// A straight piece of a wire between two different points of the grid.
struct Leg {
    Point from;
    Point to;

    std::int32_t steps() const { return std::abs(to.x - from.x) + std::abs(to.y - from.y) + std::abs(to.z - from.z); }
    Point direction() const { return {sign(to.x - from.x), sign(to.y - from.y), sign(to.z - from.z)}; }
    Point after(std::int32_t count) const {
        const Point step = direction();
        return {from.x + count * step.x, from.y + count * step.y, from.z + count * step.z};
    }

    bool is_via() const { return from.z != to.z; }
    bool is_cross() const { return !is_via() && track_of(from) != track_of(to); }
    bool is_in_channel() const { return !is_via() && !is_cross() && track_of(from) % 2 != 0; }

private:
    static std::int32_t sign(std::int32_t value) { return value > 0 ? 1 : value < 0 ? -1 : 0; }
};

}  // namespace weft::checking
