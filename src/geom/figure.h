#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <string>
#include <vector>

namespace weft::pcb {

using Nanometres = std::int64_t;
inline constexpr Nanometres millimetre = 1'000'000;
/// No coordinate or size of a board is larger, so that the product of two differences fits in 128 bits with room to
/// spare, and a double holds every sum exactly.
inline constexpr Nanometres most_extent = 100'000 * millimetre;

inline double in_mm(Nanometres length) { return static_cast<double>(length) / millimetre; }

/// A place or offset on a board, with y growing upwards.
struct Vec {
    Nanometres x = 0;
    Nanometres y = 0;

    friend Vec operator+(Vec a, Vec b) { return {a.x + b.x, a.y + b.y}; }
    friend Vec operator-(Vec a, Vec b) { return {a.x - b.x, a.y - b.y}; }
    friend auto operator<=>(const Vec&, const Vec&) = default;
};

struct Box {
    Vec low;
    Vec high;

    Box including(Vec at) const {
        return {{std::min(low.x, at.x), std::min(low.y, at.y)}, {std::max(high.x, at.x), std::max(high.y, at.y)}};
    }
    Box grown(Nanometres margin) const { return {low - Vec{margin, margin}, high + Vec{margin, margin}}; }
    bool meets(const Box& other) const {
        return low.x <= other.high.x && other.low.x <= high.x && low.y <= other.high.y && other.low.y <= high.y;
    }
    bool holds(const Box& other) const {
        return low.x <= other.low.x && other.high.x <= high.x && low.y <= other.low.y && other.high.y <= high.y;
    }
    Vec middle() const { return {(low.x + high.x) / 2, (low.y + high.y) / 2}; }

    friend bool operator==(const Box&, const Box&) = default;
};

inline Box joined(const Box& a, const Box& b) { return a.including(b.low).including(b.high); }

/// Every point within `radius` of a core, so that round copper needs no polygon.
struct Figure {
    /// At least one list, none of them empty. Where `filled`, each is a ring whose first point is not repeated, and
    /// the core is what an odd number of them enclose. Otherwise there is one: a point, or a line through its points.
    std::vector<std::vector<Vec>> rings;
    bool filled = false;
    Nanometres radius = 0;

    static Figure disc(Vec centre, Nanometres radius) { return {{{centre}}, false, radius}; }
    static Figure line(Vec from, Vec to, Nanometres radius) { return {{{from, to}}, false, radius}; }

    Box box() const;
    Figure moved(Vec offset) const;

    /// Calls `visit(a, b)` for each edge of the core. A point is an edge with like ends.
    void for_each_edge(auto visit) const {
        for (const std::vector<Vec>& ring : rings) {
            for (std::size_t k = 1; k < ring.size(); ++k) visit(ring[k - 1], ring[k]);
            if (filled || ring.size() == 1) visit(ring.back(), ring.front());
        }
    }

    friend bool operator==(const Figure&, const Figure&) = default;
};

/// Anticlockwise about the origin.
Vec rotated(Vec offset, double degrees);

/// The corner of the way from `from` to `to` that runs along an axis first and diagonally after.
inline Vec dogleg_corner(Vec from, Vec to) {
    const Vec way = to - from;
    const Nanometres diagonal = std::min(std::abs(way.x), std::abs(way.y));
    return to - Vec{way.x < 0 ? -diagonal : diagonal, way.y < 0 ? -diagonal : diagonal};
}

/// The corners, anticlockwise, of the smallest convex ring round the points, which are not empty.
std::vector<Vec> convex_hull(std::vector<Vec> points);

/// Such as "(1.500, 20.000)", in millimetres.
std::string text_of_place(Vec at);

}  // namespace weft::pcb
