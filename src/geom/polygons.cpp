#include "geom/polygons.h"

#include <cmath>
#include <iterator>
#include <numbers>
#include <utility>

namespace weft::pcb {
namespace {

using namespace ClipperLib;

Path path_of(const std::vector<Vec>& ring) {
    Path path;
    path.reserve(ring.size());
    for (const Vec at : ring) path.emplace_back(at.x, at.y);
    return path;
}

std::vector<Vec> ring_of(const Path& path) {
    std::vector<Vec> ring;
    ring.reserve(path.size());
    for (const IntPoint& at : path) ring.push_back({at.X, at.Y});
    return ring;
}

Polygons offset(const Paths& paths, EndType ends, Nanometres margin, Nanometres tolerance = arc_tolerance,
                JoinType corners = jtRound) {
    ClipperOffset offsetter;
    offsetter.ArcTolerance = static_cast<double>(tolerance);
    offsetter.AddPaths(paths, corners, ends);
    Polygons result;
    offsetter.Execute(result, static_cast<double>(margin));
    return result;
}

Polygons combined(ClipType operation, const Polygons& a, const Polygons& b) {
    Clipper clipper;
    clipper.AddPaths(a, ptSubject, true);
    clipper.AddPaths(b, ptClip, true);
    Polygons result;
    clipper.Execute(operation, result, pftNonZero, pftNonZero);
    return result;
}

std::vector<Figure> parts_after(ClipType operation, const Polygons& a, const Polygons& b) {
    Clipper clipper;
    clipper.AddPaths(a, ptSubject, true);
    clipper.AddPaths(b, ptClip, true);
    PolyTree tree;
    clipper.Execute(operation, tree, pftNonZero, pftNonZero);
    std::vector<Figure> parts;
    for (const PolyNode* node = tree.GetFirst(); node != nullptr; node = node->GetNext()) {
        if (node->IsHole()) continue;
        Figure part{{ring_of(node->Contour)}, true, 0};
        for (const PolyNode* hole : node->Childs) part.rings.push_back(ring_of(hole->Contour));
        parts.push_back(std::move(part));
    }
    return parts;
}

constexpr double full_turn = 2 * std::numbers::pi;
/// More corners are an arc's chords, for which Clipper's offset gives far fewer.
constexpr std::size_t most_plain_corners = 16;

/// The core's corners anticlockwise, if it is a point, a straight line or a plain convex ring.
std::vector<Vec> convex_core(const Figure& figure) {
    const std::vector<Vec>& ring = figure.rings[0];
    if (figure.rings.size() > 1 || ring.size() > (figure.filled ? most_plain_corners : 2)) return {};
    if (ring.size() <= 2) return ring.front() == ring.back() ? std::vector{ring[0]} : ring;
    std::vector<Vec> hull = convex_hull(ring);
    return std::abs(area_of(hull) - area_of(ring)) < 1 ? hull : std::vector<Vec>{};
}

/// A multiple of eight, so that a circle is flat where level and slanted tracks pass it.
int sides_of_circle(Nanometres radius, Nanometres error) {
    if (radius <= error) return 8;
    const double step = 2 * std::acos(1 - static_cast<double>(error) / static_cast<double>(radius));
    return (std::max(static_cast<int>(std::lround(full_turn / step)), 8) + 7) / 8 * 8;
}

Path round_convex(const std::vector<Vec>& core, double distance, int sides) {
    const auto normal = [&](std::size_t k) {
        const Vec run = core[(k + 1) % core.size()] - core[k % core.size()];
        return std::atan2(-static_cast<double>(run.x), static_cast<double>(run.y));
    };
    Path path;
    for (std::size_t k = 0; k < core.size(); ++k) {
        const double from = core.size() == 1 ? 0 : normal(k + core.size() - 1);
        const double turn = core.size() == 1 ? full_turn : std::fmod(normal(k) - from + 2 * full_turn, full_turn);
        const int steps = std::max(1, static_cast<int>(std::ceil(turn * sides / full_turn - 1e-3)));
        const double reach = distance / std::cos(turn / steps / 2);
        for (int step = 0; step < steps; ++step) {
            const double angle = from + turn * (step + 0.5) / steps;
            path.emplace_back(core[k].x + std::llround(reach * std::cos(angle)),
                              core[k].y + std::llround(reach * std::sin(angle)));
        }
    }
    return path;
}

}  // namespace

Polygons covering(const Figure& figure, Nanometres margin, Nanometres error, Nanometres further) {
    const Nanometres radius = figure.radius + margin;
    if (const std::vector<Vec> core = convex_core(figure); !core.empty() && radius + further > 0)
        return {round_convex(core, static_cast<double>(radius + further), sides_of_circle(radius, error))};
    if (radius > 0) return polygons_of(figure, margin + error + further);
    return further == 0 ? polygons_of(figure) : offset(polygons_of(figure), etClosedPolygon, further, error, jtSquare);
}

Polygons rectangle_of(const Box& box) {
    return {path_of({box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}})};
}

double area_of(const std::vector<Vec>& ring) {
    __int128 twice = 0;
    for (std::size_t k = 2; k < ring.size(); ++k) {
        const Vec a = ring[k - 1] - ring[0];
        const Vec b = ring[k] - ring[0];
        twice += __int128{a.x} * b.y - __int128{a.y} * b.x;
    }
    return std::abs(static_cast<double>(twice)) / 2;
}

Polygons polygons_of(const Figure& figure, Nanometres margin) {
    Paths rings;
    for (const std::vector<Vec>& ring : figure.rings) rings.push_back(path_of(ring));
    const Nanometres reach = figure.radius + margin;
    if (figure.filled) {
        Clipper clipper;
        clipper.AddPaths(rings, ptSubject, true);
        Polygons core;
        clipper.Execute(ctUnion, core, pftEvenOdd, pftEvenOdd);
        if (!core.empty()) return grown(core, reach);
    }
    // A filled core without area, as that of a fully rounded rectangle, is a line too.
    return reach > 0 ? offset(rings, etOpenRound, reach) : Polygons{};
}

Figure hull_of(const Polygons& polygons) {
    std::vector<Vec> points;
    for (const Path& path : polygons)
        for (const IntPoint& at : path) points.push_back({at.X, at.Y});
    return {{convex_hull(std::move(points))}, true, 0};
}

void append(Polygons& all, Polygons more) {
    all.insert(all.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
}

Polygons without(const Polygons& whole, const Polygons& cut) { return combined(ctDifference, whole, cut); }

Polygons common(const Polygons& a, const Polygons& b) { return combined(ctIntersection, a, b); }

Polygons grown(const Polygons& polygons, Nanometres margin, Nanometres tolerance) {
    return margin == 0 ? polygons : offset(polygons, etClosedPolygon, margin, tolerance);
}

Polygons shrunk(const Polygons& polygons, Nanometres margin) {
    return margin == 0 ? polygons : offset(polygons, etClosedPolygon, -margin, arc_tolerance, jtSquare);
}

Figure figure_of(const Polygons& polygons) {
    Figure figure{{}, true, 0};
    for (const Path& path : polygons) figure.rings.push_back(ring_of(path));
    return figure;
}

std::vector<Figure> parts_of(const Polygons& polygons) { return parts_after(ctUnion, polygons, {}); }

std::vector<Figure> parts_of(const Polygons& a, const Polygons& b) { return parts_after(ctIntersection, a, b); }

}  // namespace weft::pcb
