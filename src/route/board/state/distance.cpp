#include "route/board/state/distance.h"

#include <limits>

namespace weft::pcb {
namespace {

double turn(Vec a, Vec b, Vec c) {
    return static_cast<double>(b.x - a.x) * static_cast<double>(c.y - a.y) -
           static_cast<double>(b.y - a.y) * static_cast<double>(c.x - a.x);
}

}  // namespace

double path_length(std::span<const Vec> path) {
    double length = 0;
    for (std::size_t k = 1; k < path.size(); ++k) length += length_of(path[k] - path[k - 1]);
    return length;
}

double distance_between(Vec a, Vec b, Vec c, Vec d) {
    if (turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0) return 0;
    return std::sqrt(std::min(
        {squared_distance(a, c, d), squared_distance(b, c, d), squared_distance(c, a, b), squared_distance(d, a, b)}));
}

bool encloses(const Figure& figure, Vec point) {
    bool inside = false;
    if (figure.filled)
        figure.for_each_edge([&](Vec a, Vec b) {
            if ((a.y > point.y) != (b.y > point.y) && (turn(a, b, point) > 0) == (b.y > a.y)) inside = !inside;
        });
    return inside;
}

double gap_to(const Figure& figure, Vec a, Vec b) {
    if (encloses(figure, a)) return -static_cast<double>(figure.radius);
    double nearest = std::numeric_limits<double>::max();
    figure.for_each_edge([&](Vec c, Vec d) { nearest = std::min(nearest, distance_between(a, b, c, d)); });
    return nearest - static_cast<double>(figure.radius);
}

bool touches(const Figure& a, const Figure& b) {
    if (!a.box().meets(b.box())) return false;
    bool touching = encloses(a, b.rings[0][0]);
    const auto reach = static_cast<double>(a.radius - std::min(a.radius + b.radius, least_overlap));
    a.for_each_edge([&](Vec from, Vec to) { touching = touching || gap_to(b, from, to) <= reach; });
    return touching;
}

Vec snapped(Vec at, Nanometres resolution) {
    const auto snap = [&](Nanometres value) {
        return (value + (value < 0 ? -resolution : resolution) / 2) / resolution * resolution;
    };
    return {snap(at.x), snap(at.y)};
}

}  // namespace weft::pcb
