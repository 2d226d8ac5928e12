#include "route/module/state/tracing.h"

#include <algorithm>

namespace weft {
namespace {

Point point_at(int layer, int along, int across) {
    return (layer & 1) == 0 ? Point{along, across, layer} : Point{across, along, layer};
}

void append_run(const Run& run, std::vector<Point>& corners) {
    const int axis = run.axis();
    const bool forward = run.from.along(axis) <= run.to.along(axis);
    const Spot low = forward ? run.from : run.to;
    const Spot high = forward ? run.to : run.from;
    const auto first = static_cast<std::ptrdiff_t>(corners.size());
    const auto add = [&](int along, int across) { corners.push_back(point_at(run.layer, along, across)); };

    add(2 * low.along(axis), 2 * low.across(axis));
    if (run.uses_channel()) {
        const int entry = 2 * low.along(axis) + (run.shape == Shape::square ? 0 : 1);
        if (run.shape != Shape::square) add(entry, 2 * low.across(axis));
        add(entry, 2 * run.channel + 1);
        add(2 * high.along(axis), 2 * run.channel + 1);
    }
    add(2 * high.along(axis), 2 * high.across(axis));
    if (!forward) std::reverse(corners.begin() + first, corners.end());
}

}  // namespace

std::vector<Point> corners_of(const Path& path) {
    std::vector<Point> corners;
    corners.reserve(5 * path.size());
    for (const Run& run : path) append_run(run, corners);
    return corners;
}

Path path_of(const std::vector<Point>& corners) {
    Path path;
    for (std::size_t first = 0, last = 0; first < corners.size(); first = ++last) {
        const int layer = corners[first].z;
        const auto across = [&](const Point& point) { return (layer & 1) == 0 ? point.y : point.x; };
        int channel = -1;
        for (; last + 1 < corners.size() && corners[last + 1].z == layer; ++last)
            if (across(corners[last]) % 2 == 1) channel = across(corners[last]) / 2;
        if (last == first) continue;  // a corner in the middle of a stack of vias
        const Spot from = Spot::of({corners[first].x, corners[first].y});
        const Spot to = Spot::of({corners[last].x, corners[last].y});
        path.push_back(channel < 0 ? Run::link(from, to, layer) : Run::in_channel(from, to, layer, channel));
    }
    return path;
}

}  // namespace weft
