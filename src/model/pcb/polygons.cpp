#include "model/pcb/polygons.h"

#include <iterator>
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

Polygons offset(const Paths& paths, EndType ends, Nanometres margin) {
    ClipperOffset offsetter;
    offsetter.ArcTolerance = arc_tolerance;
    offsetter.AddPaths(paths, jtRound, ends);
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

}  // namespace

Polygons polygons_of(const Figure& figure, Nanometres margin) {
    Paths rings;
    for (const std::vector<Vec>& ring : figure.rings) rings.push_back(path_of(ring));
    const Nanometres reach = figure.radius + margin;
    if (figure.filled) {
        Polygons core;
        SimplifyPolygons(rings, core, pftEvenOdd);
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

Polygons grown(const Polygons& polygons, Nanometres margin) {
    return margin == 0 ? polygons : offset(polygons, etClosedPolygon, margin);
}

Figure figure_of(const Polygons& polygons) {
    Figure figure{{}, true, 0};
    for (const Path& path : polygons) figure.rings.push_back(ring_of(path));
    return figure;
}

std::vector<Figure> parts_of(const Polygons& polygons) {
    Clipper clipper;
    clipper.AddPaths(polygons, ptSubject, true);
    PolyTree tree;
    clipper.Execute(ctUnion, tree, pftNonZero, pftNonZero);
    std::vector<Figure> parts;
    for (const PolyNode* node = tree.GetFirst(); node != nullptr; node = node->GetNext()) {
        if (node->IsHole()) continue;
        Figure part{{ring_of(node->Contour)}, true, 0};
        for (const PolyNode* hole : node->Childs) part.rings.push_back(ring_of(hole->Contour));
        parts.push_back(std::move(part));
    }
    return parts;
}

}  // namespace weft::pcb
