#pragma once

#include <algorithm>
#include <cstdint>
#include <tuple>
#include <vector>

#include "check/module/leg.h"

namespace weft::checking {

/// A stretch of one line that a wire or a column takes. Every point of the grid lies on exactly one line: a site's
/// points on the vertical through it, and all others on their layer's line along the layer's direction.
struct Claim {
    /// The owner of a fixed column. Pins and wires go by their positions in their lists.
    static constexpr std::uint32_t nobody = UINT32_MAX;

    std::uint32_t line = 0;
    std::uint16_t low = 0;
    std::uint16_t high = 0;
    std::uint32_t owner = 0;
    bool by_wire = false;

    /// The points from `a` to `b`, which lie on one line.
    static Claim of_wire(Point a, Point b, std::size_t wire) {
        const auto first = static_cast<std::uint16_t>(on_site(a) ? a.z : position_of(a));
        const auto last = static_cast<std::uint16_t>(on_site(a) ? b.z : position_of(b));
        return {line_through(a), std::min(first, last), std::max(first, last), static_cast<std::uint32_t>(wire), true};
    }

    static Claim of_column(Site site, std::int32_t deepest, std::size_t pin) {
        return {line_through({site.x, site.y, 0}), 0, static_cast<std::uint16_t>(deepest),
                static_cast<std::uint32_t>(pin), false};
    }

    Point lowest_point() const {
        const auto major = static_cast<std::int32_t>((line & ~vertical) >> 16U);
        const auto minor = static_cast<std::int32_t>(line & 0xFFFFU);
        if ((line & vertical) != 0) return {2 * major, minor, low};
        return runs_along_x(major) ? Point{low, minor, major} : Point{minor, low, major};
    }

    /// Line by line, a line's column first, then from low to high.
    friend bool operator<(const Claim& a, const Claim& b) {
        return a.rank() != b.rank() ? a.rank() < b.rank() : std::tie(a.owner, a.high) < std::tie(b.owner, b.high);
    }

private:
    static_assert(most_grid_points <= 1 << 16, "a coordinate must fit in 16 bits");
    static constexpr std::uint32_t vertical = 1U << 31U;

    static std::uint32_t line_through(Point p) {
        const auto pack = [](std::int32_t major, std::int32_t minor) {
            return static_cast<std::uint32_t>(major) << 16U | static_cast<std::uint32_t>(minor);
        };
        return on_site(p) ? vertical | pack(p.x / 2, p.y) : pack(p.z, track_of(p));
    }

    std::uint64_t rank() const { return std::uint64_t{line} << 32U | (by_wire ? 1U << 16U : 0U) | low; }
};

/// Whether all of a leg lies on one line. In a legal wire, any other leg is at most two steps long.
inline bool keeps_to_one_line(Leg leg) { return leg.is_via() ? on_site(leg.from) : leg.is_in_channel(); }

/// Adds the claims for all points of a wire but its two ends.
inline void claim_wire(const Wire& wire, std::size_t number, std::vector<Claim>& claims) {
    for (std::size_t k = 1; k < wire.corners.size(); ++k) {
        const Leg leg{wire.corners[k - 1], wire.corners[k]};
        const std::int32_t last = leg.steps() - (k + 1 == wire.corners.size() ? 1 : 0);
        if (last == 0) continue;
        if (keeps_to_one_line(leg)) {
            claims.push_back(Claim::of_wire(leg.after(1), leg.after(last), number));
            continue;
        }
        for (std::int32_t step = 1; step <= last; ++step)
            claims.push_back(Claim::of_wire(leg.after(step), leg.after(step), number));
    }
}

}  // namespace weft::checking
