#include "route/board/finish/path.h"

namespace weft::pcb::finishing {

Box box_round(const Path& path) {
    Box box{path[0], path[0]};
    for (const Vec at : path) box = box.including(at);
    return box;
}

void splice(const Path& path, std::size_t head, std::initializer_list<Vec> middle, std::size_t tail, Path& out) {
    out.assign(path.begin(), path.begin() + static_cast<std::ptrdiff_t>(head));
    for (const Vec at : middle) extend(out, at);
    for (std::size_t k = tail; k < path.size(); ++k) extend(out, path[k]);
}

Vec nearest_on(Vec a, Vec b, Vec point, Nanometres resolution) {
    const Vec way = b - a;
    const double share = std::clamp(dot(point - a, way) / std::max(1.0, dot(way, way)), 0.0, 1.0);
    const auto part = [&](Nanometres whole) {
        return std::llround(share * static_cast<double>(whole) / static_cast<double>(resolution)) * resolution;
    };
    return a + Vec{part(way.x), part(way.y)};
}

}  // namespace weft::pcb::finishing
