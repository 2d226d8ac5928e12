#include "geom/figure.h"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

namespace weft::pcb {

Box Figure::box() const {
    Box core{rings.front().front(), rings.front().front()};
    for (const std::vector<Vec>& ring : rings)
        for (const Vec at : ring) core = core.including(at);
    return core.grown(radius);
}

Figure Figure::moved(Vec offset) const {
    Figure figure = *this;
    for (std::vector<Vec>& ring : figure.rings)
        for (Vec& at : ring) at = at + offset;
    return figure;
}

Vec rotated(Vec offset, double degrees) {
    const double cos = std::cos(degrees * std::numbers::pi / 180);
    const double sin = std::sin(degrees * std::numbers::pi / 180);
    const auto x = static_cast<double>(offset.x);
    const auto y = static_cast<double>(offset.y);
    return {std::llround(x * cos - y * sin), std::llround(x * sin + y * cos)};
}

std::vector<Vec> convex_hull(std::vector<Vec> points) {
    std::sort(points.begin(), points.end());
    const auto turns_left = [](Vec in, Vec out) { return __int128{in.x} * out.y > __int128{in.y} * out.x; };
    std::vector<Vec> hull;
    for (int half = 0; half < 2; ++half) {
        const std::size_t start = hull.size();
        for (const Vec at : points) {
            while (hull.size() > start + 1 && !turns_left(hull.back() - hull[hull.size() - 2], at - hull.back()))
                hull.pop_back();
            hull.push_back(at);
        }
        hull.pop_back();
        std::reverse(points.begin(), points.end());
    }
    return hull;
}

std::string text_of_place(Vec at) { return fmt::format("({:.3f}, {:.3f})", in_mm(at.x), in_mm(at.y)); }

}  // namespace weft::pcb
