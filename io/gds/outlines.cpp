#include "io/gds/outlines.h"

#include <cmath>
#include <numbers>

#include "geom/contours.h"

namespace weft::gds {
namespace {

using namespace pcb;

/// The chords then lie within half a percent of the radius.
constexpr int chords_of_a_circle = 32;
constexpr double chord_angle = 2 * std::numbers::pi / chords_of_a_circle;
/// A filling may leave a smaller notch at its own side.
constexpr int most_fillings = 12;

/// From the middle of a line to its left side.
Vec side_of_line(Vec way, Nanometres radius) {
    const double length = std::hypot(way.x, way.y);
    const double x = static_cast<double>(-way.y) / length;
    const double y = static_cast<double>(way.x) / length;
    const auto reach = static_cast<double>(radius);
    const auto outwards = [&](double share) {
        return static_cast<Nanometres>(std::copysign(std::ceil(std::abs(share) * reach - 1e-6), share));
    };
    const Vec side{outwards(x), outwards(y)};
    // Both rounded outwards would often take a nanometre from the gap to the next line.
    const Vec less{side.x - (side.x > 0 ? 1 : -1), side.y};
    return side.x != 0 && static_cast<double>(less.x) * x + static_cast<double>(less.y) * y >= reach ? less : side;
}

ClipperLib::Path stadium(Vec from, Vec to, Nanometres radius) {
    const Vec left = side_of_line(from == to ? Vec{1, 0} : to - from, radius);
    ClipperLib::Path path;
    for (const auto& [end, side] : {std::pair(from, left), std::pair(to, Vec{} - left)}) {
        path.emplace_back(end.x + side.x, end.y + side.y);
        for (int k = 1; k < chords_of_a_circle / 2; ++k) {
            const double angle = std::atan2(side.y, side.x) + k * chord_angle;
            path.emplace_back(
                end.x + static_cast<Nanometres>(static_cast<double>(radius) * std::cos(angle) * (1 + 1e-12)),
                end.y + static_cast<Nanometres>(static_cast<double>(radius) * std::sin(angle) * (1 + 1e-12)));
        }
        if (from != to) path.emplace_back(end.x - side.x, end.y - side.y);
    }
    return path;
}

/// Its open sides are just longer than `space`.
Figure filling_of(const Gap& gap, Nanometres space) {
    const Vec one = gap.one.to - gap.one.from;
    const Vec other = gap.other.from - gap.other.to;
    const double narrowed =
        static_cast<double>(space) * std::cos((std::atan2(one.y, one.x) - std::atan2(other.y, other.x)) / 2);
    const bool is_wedge = nearest_approach(gap.one, gap.other).distance < std::abs(narrowed) / 2;
    const Nanometres reach = (is_wedge ? std::llround(std::abs(narrowed)) : space) + space / 50 + 3;
    std::vector<Vec> corners;
    for (const auto& [edge, facing] : {std::pair(gap.one, gap.other), std::pair(gap.other, gap.one)}) {
        const Stretch near = stretch_facing(edge, facing, reach).value_or(Stretch{0, 1});
        // Rounding must leave no slit between the filling and the edge.
        const Vec run = edge.to - edge.from;
        const Vec inwards{std::clamp<Nanometres>(-run.y, -1, 1), std::clamp<Nanometres>(run.x, -1, 1)};
        for (const double share : {near.from, near.to}) {
            const Vec at = edge.at(share);
            const Vec end = share < 0.5 ? edge.from : edge.to;
            corners.push_back(Segment{at, end}.length() < static_cast<double>(space) / 50 + 3 ? end : at + inwards);
        }
    }
    return {{convex_hull(corners)}, true, 0};
}

}  // namespace

Polygons outline_of(const Figure& figure) {
    Polygons polygons = figure.filled ? polygons_of(figure, -figure.radius) : Polygons{};
    if (figure.radius > 0)
        figure.for_each_edge([&](Vec a, Vec b) { polygons.push_back(stadium(a, b, figure.radius)); });
    // At a slight bend, the chords of two ends would leave a dent.
    const std::vector<Vec>& line = figure.rings[0];
    for (std::size_t k = 2; k < line.size() && !figure.filled; ++k) {
        const Vec at = line[k - 1];
        const Vec in = side_of_line(at - line[k - 2], figure.radius);
        const Vec out = side_of_line(line[k] - at, figure.radius);
        append(polygons, polygons_of({{convex_hull({at + in, at + out, at - in, at - out})}, true, 0}));
    }
    return polygons;
}

Polygons without_notches(const Polygons& copper, Nanometres space, const MayFill& may_fill) {
    Polygons whole = without(copper, {});
    for (int round = 0; round < most_fillings; ++round) {
        const std::size_t known = whole.size();
        // Checkers round their points to nanometres.
        for (const Gap& gap : narrow_gaps(whole, space + 2))
            if (const Figure filling = filling_of(gap, space); may_fill(filling, gap))
                append(whole, polygons_of(filling));
        if (whole.size() == known) break;
        whole = without(whole, {});
    }
    return whole;
}

Polygons without_spikes(const Polygons& whole, Nanometres line, const Polygons& kept) {
    Polygons inside_out = whole;
    ClipperLib::ReversePaths(inside_out);
    Polygons spikes;
    for (const Gap& gap : narrow_gaps(inside_out, line)) append(spikes, polygons_of(filling_of(gap, line)));
    if (spikes.empty()) return whole;
    Polygons rest = without(whole, without(spikes, kept));
    std::erase_if(rest, [&](const ClipperLib::Path& crumb) {
        return ClipperLib::Orientation(crumb) && ClipperLib::Area(crumb) < static_cast<double>(line * line) / 2;
    });
    const auto pieces_of = [](const Polygons& all) { return std::ranges::count_if(all, ClipperLib::Orientation); };
    return pieces_of(rest) > pieces_of(whole) ? whole : rest;
}

std::vector<std::vector<Vec>> rings_of(const Polygons& polygons, std::size_t most_corners) {
    std::vector<std::vector<Vec>> rings;
    for (const Figure& part : parts_of(polygons)) {
        std::size_t corners = 0;
        for (const std::vector<Vec>& ring : part.rings) corners += ring.size() + 4;
        if (corners <= most_corners) {
            std::ranges::move(contours_of(part), std::back_inserter(rings));
            continue;
        }
        const Box box = part.box();
        const auto axis = box.high.x - box.low.x > box.high.y - box.low.y ? &Vec::x : &Vec::y;
        const Polygons own = polygons_of(part);
        for (const auto side : {&Box::high, &Box::low}) {
            Box half = box;
            half.*side.*axis = box.middle().*axis;
            std::ranges::move(rings_of(common(own, rectangle_of(half)), most_corners), std::back_inserter(rings));
        }
    }
    return rings;
}

}  // namespace weft::gds
