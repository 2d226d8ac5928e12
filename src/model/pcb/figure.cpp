#include "model/pcb/figure.h"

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

}  // namespace weft::pcb
