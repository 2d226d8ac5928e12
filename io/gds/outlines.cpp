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
/// As a share of the square of its radius, what a disc leaves of a right angle, less a little.
constexpr double right_angle_fillet = 0.2;

/// From the middle of a line to its left side.
Vec side_of_line(Vec way, Nanometres radius) {
    const double length = std::hypot(way.x, way.y);
    const auto outwards = [&](Nanometres run) {
        const double exact = static_cast<double>(radius) * static_cast<double>(run) / length;
        return static_cast<Nanometres>(std::copysign(std::ceil(std::abs(exact) - 1e-6), exact));
    };
    return {outwards(-way.y), outwards(way.x)};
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

/// It stays a little within the true closing, so that it adds no slivers along the sides.
Polygons closing_of(const Polygons& copper, Nanometres radius) {
    const Nanometres error = radius / 100 + 1;
    return grown(grown(copper, radius, error), -radius - 3 * error - 2, error);
}

}  // namespace

Polygons outline_of(const Figure& figure) {
    Polygons polygons = figure.filled ? polygons_of(figure, -figure.radius) : Polygons{};
    if (figure.radius > 0)
        figure.for_each_edge([&](Vec a, Vec b) { polygons.push_back(stadium(a, b, figure.radius)); });
    return polygons;
}

Polygons without_notches(const Polygons& copper, Nanometres space) {
    Polygons whole = without(copper, {});
    if (copper.size() < 2) return whole;
    const Nanometres radius = space / 2;
    Polygons notches = without(closing_of(whole, radius), whole);
    std::erase_if(notches, [&](const ClipperLib::Path& notch) {
        return std::abs(ClipperLib::Area(notch)) < right_angle_fillet * std::pow(0.8 * static_cast<double>(radius), 2);
    });
    if (notches.empty()) return whole;
    const Polygons closed = closing_of(whole, space * 9 / 10);
    Polygons fillets = without(closed, whole);
    std::erase_if(fillets, [&](const ClipperLib::Path& fillet) { return common({fillet}, notches).empty(); });
    append(whole, common(closed, grown(fillets, space / 8, space / 16)));
    return without(whole, {});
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
