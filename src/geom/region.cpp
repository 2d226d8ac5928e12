#include "geom/region.h"

#include <cmath>

namespace weft::pcb {
namespace {

bool is_within(Vec point, Vec a, Vec b, Nanometres reach) {
    if (!Box{a, a}.including(b).grown(reach).meets({point, point})) return false;
    const auto dx = static_cast<double>(b.x - a.x);
    const auto dy = static_cast<double>(b.y - a.y);
    const auto x = static_cast<double>(point.x - a.x);
    const auto y = static_cast<double>(point.y - a.y);
    const double share = a == b ? 0 : std::clamp((x * dx + y * dy) / (dx * dx + dy * dy), 0.0, 1.0);
    return std::hypot(x - share * dx, y - share * dy) <= static_cast<double>(reach);
}

bool passes_right_of(Vec point, Vec a, Vec b) {
    if ((a.y > point.y) == (b.y > point.y)) return false;
    const __int128 side = __int128{b.x - a.x} * (point.y - a.y) - __int128{b.y - a.y} * (point.x - a.x);
    return (side > 0) == (b.y > a.y);
}

}  // namespace

Region::Region(const Figure& figure) : box_(figure.box()) {
    double edges = 0;
    for (const std::vector<Vec>& ring : figure.rings) edges += static_cast<double>(ring.size());
    bands_.resize(1 + static_cast<std::size_t>(std::sqrt(edges)));
    figure.for_each_edge([&](Vec a, Vec b) {
        const std::size_t last = band_of(std::max(a.y, b.y));
        for (std::size_t band = band_of(std::min(a.y, b.y)); band <= last; ++band) bands_[band].push_back({a, b});
    });
}

std::size_t Region::band_of(Nanometres y) const {
    return (std::clamp(y, box_.low.y, box_.high.y) - box_.low.y) * std::ssize(bands_) / (box_.high.y - box_.low.y + 1);
}

bool Region::is_near(Vec point, Nanometres reach) const {
    if (!box_.grown(reach).meets({point, point})) return false;
    bool inside = false;
    for (const auto& [a, b] : bands_[band_of(point.y)]) inside ^= passes_right_of(point, a, b);
    if (inside) return true;
    const std::size_t last = band_of(point.y + reach);
    for (std::size_t band = band_of(point.y - reach); band <= last; ++band)
        for (const auto& [a, b] : bands_[band])
            if (is_within(point, a, b, reach)) return true;
    return false;
}

}  // namespace weft::pcb
