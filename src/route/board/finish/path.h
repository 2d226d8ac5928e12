#pragma once

#include <array>
#include <cstdlib>
#include <span>
#include <vector>

#include "route/board/state/distance.h"

namespace weft::pcb::finishing {

/// The corners of a wire, from end to end.
using Path = std::vector<Vec>;

/// Each is opposite to the one four places on.
inline constexpr std::array<Vec, 8> headings{{{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}};

inline Vec operator*(Vec way, Nanometres times) { return {way.x * times, way.y * times}; }
inline double cross(Vec a, Vec b) { return static_cast<double>(a.x) * b.y - static_cast<double>(a.y) * b.x; }
inline bool is_octilinear(Vec way) { return way.x == 0 || way.y == 0 || std::abs(way.x) == std::abs(way.y); }
/// An octilinear way is `heading_of(way) * steps_in(way)`.
inline Nanometres steps_in(Vec way) { return std::max(std::abs(way.x), std::abs(way.y)); }
/// The length of a dogleg, which no octilinear wire can beat.
inline double dogleg_length(Vec way) {
    return static_cast<double>(steps_in(way)) + (M_SQRT2 - 1) * std::min(std::abs(way.x), std::abs(way.y));
}

/// A path as seen from one of its ends.
struct Course {
    const Path& path;
    bool backwards = false;

    std::size_t size() const { return path.size(); }
    Vec operator[](std::size_t k) const { return path[backwards ? path.size() - 1 - k : k]; }
    Vec first_way() const { return size() < 2 ? Vec{} : (*this)[1] - (*this)[0]; }
};

Box box_round(const Path& path);

/// Appends a point, and drops the corner before it if that is none.
inline void extend(Path& path, Vec to) {
    if (path.size() >= 2 && cross(path.back() - path[path.size() - 2], to - path.back()) == 0) path.pop_back();
    if (path.empty() || path.back() != to) path.push_back(to);
}

/// Sets `out` to the first `head` points of the path, then `middle`, then the path's points from `tail` on.
void splice(const Path& path, std::size_t head, std::initializer_list<Vec> middle, std::size_t tail, Path& out);

/// Calls `visit(corner)` for both doglegs between two points, or for the straight way if there is one.
void for_each_dogleg(Vec from, Vec to, const auto& visit) {
    visit(dogleg_corner(from, to));
    if (!is_octilinear(to - from)) visit(dogleg_corner(to, from));
}

/// The nearest point of a segment that is a multiple of `resolution`. It lies exactly on an octilinear one.
Vec nearest_on(Vec a, Vec b, Vec point, Nanometres resolution);

}  // namespace weft::pcb::finishing
