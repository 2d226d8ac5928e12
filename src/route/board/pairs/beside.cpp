#include "route/board/pairs/beside.h"

#include "route/board/state/distance.h"

namespace weft::pcb {

Heading Heading::from(Vec way) {
    const double length = std::max(1.0, length_of(way));
    return {static_cast<double>(way.x) / length, static_cast<double>(way.y) / length};
}

Vec Heading::times(double length) const { return {std::llround(x * length), std::llround(y * length)}; }

std::vector<Vec> beside(const std::vector<Vec>& path, double offset, Nanometres resolution) {
    // A hairpin's corner would lie far away.
    constexpr double least_divisor = 0.25;
    std::vector<Vec> line;
    for (std::size_t k = 0; k < path.size(); ++k) {
        const std::size_t before = std::max<std::size_t>(k, 1);
        const std::size_t after = std::min(k + 1, path.size() - 1);
        const Heading in = Heading::from(path[before] - path[before - 1]).left();
        const Heading out = Heading::from(path[after] - path[after - 1]).left();
        const double reach = offset / std::max(least_divisor, 1 + in.x * out.x + in.y * out.y);
        line.push_back(snapped(path[k] + in.times(reach) + out.times(reach), resolution));
    }
    return line;
}

std::vector<Vec> part_of(const std::vector<Vec>& path, double from, double to, Nanometres resolution) {
    // A shorter piece at an end would point anywhere once it is rounded.
    const auto least = static_cast<double>(20'000 + 20 * resolution);
    std::vector<Vec> part;
    double start = 0;
    for (std::size_t k = 1; k < path.size(); ++k) {
        const double length = length_of(path[k] - path[k - 1]);
        const double first = std::max(from - start, 0.0);
        const double last = std::min(to - start, length);
        start += length;
        if (last - first < std::min(least, length)) continue;
        const Heading heading = Heading::from(path[k] - path[k - 1]);
        if (part.empty()) part.push_back(snapped(path[k - 1] + heading.times(first), resolution));
        part.push_back(last == length ? path[k] : snapped(path[k - 1] + heading.times(last), resolution));
    }
    return part;
}

}  // namespace weft::pcb
