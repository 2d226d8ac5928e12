#include "route/pcb/beside.h"

#include "route/pcb/distance.h"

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

void trim(std::vector<Vec>& path, double length, Nanometres resolution) {
    for (; path.size() > 1 && length > 0; path.pop_back()) {
        const Vec last = path.back() - path[path.size() - 2];
        // A piece that would keep next to nothing goes too.
        if (length_of(last) > 1.25 * length) {
            path.back() = snapped(path.back() - Heading::from(last).times(length), resolution);
            return;
        }
        length -= length_of(last);
    }
}

}  // namespace weft::pcb
