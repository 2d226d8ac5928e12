#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "geom/figure.h"

namespace weft::pcb {

// The router measures in doubles, which err by far less than a nanometre on any board. The checker is exact.

/// KiCad does not take round copper for joined where it merely touches, and the router rounds radii up.
inline constexpr Nanometres least_overlap = 3;

inline double length_of(Vec offset) {
    const auto x = static_cast<double>(offset.x);
    const auto y = static_cast<double>(offset.y);
    return std::sqrt(x * x + y * y);
}

double path_length(std::span<const Vec> path);

inline double dot(Vec a, Vec b) { return static_cast<double>(a.x) * b.x + static_cast<double>(a.y) * b.y; }

/// The sign of each coordinate.
inline Vec heading_of(Vec way) { return {(way.x > 0) - (way.x < 0), (way.y > 0) - (way.y < 0)}; }

/// From the nearest place on the segment to the point.
inline std::pair<double, double> offset_from(Vec point, Vec a, Vec b) {
    const auto run_x = static_cast<double>(b.x - a.x);
    const auto run_y = static_cast<double>(b.y - a.y);
    const auto x = static_cast<double>(point.x - a.x);
    const auto y = static_cast<double>(point.y - a.y);
    const double along = std::clamp((x * run_x + y * run_y) / std::max(1.0, run_x * run_x + run_y * run_y), 0.0, 1.0);
    return {x - along * run_x, y - along * run_y};
}

inline double squared_distance(Vec point, Vec a, Vec b) {
    const auto [x, y] = offset_from(point, a, b);
    return x * x + y * y;
}

double distance_between(Vec a, Vec b, Vec c, Vec d);
/// Whether the figure's core is filled and holds the point.
bool encloses(const Figure& figure, Vec point);
/// From the segment to the figure's outline; not above 0 where they meet.
double gap_to(const Figure& figure, Vec a, Vec b);
bool touches(const Figure& a, const Figure& b);

/// The nearest multiple of `resolution`.
Vec snapped(Vec at, Nanometres resolution);

}  // namespace weft::pcb
