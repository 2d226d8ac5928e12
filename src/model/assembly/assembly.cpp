#include "model/assembly/assembly.h"

#include <cmath>
#include <numbers>

namespace weft::placing {

Vec Pose::operator()(Vec own) const {
    if (const double quarters = degrees / 90; quarters == std::floor(quarters)) {
        for (auto left = static_cast<std::int64_t>(quarters) & 3; left > 0; --left) own = {-own.y, own.x};
        return at + own;
    }
    const double cos = std::cos(degrees / 180 * std::numbers::pi);
    const double sin = std::sin(degrees / 180 * std::numbers::pi);
    const auto x = static_cast<double>(own.x);
    const auto y = static_cast<double>(own.y);
    return at + Vec{std::llround(x * cos - y * sin), std::llround(x * sin + y * cos)};
}

Figure Pose::operator()(Figure own) const {
    for (std::vector<Vec>& ring : own.rings)
        for (Vec& corner : ring) corner = (*this)(corner);
    return own;
}

std::vector<std::vector<PinRef>> Assembly::pins_by_net() const {
    std::vector<std::vector<PinRef>> members(nets.size());
    for (std::uint32_t part = 0; part < parts.size(); ++part)
        for (std::uint32_t k = 0; k < parts[part].pins.size(); ++k)
            if (const NetId net = parts[part].pins[k].net; net != no_net) members[index(net)].push_back({part, k});
    return members;
}

}  // namespace weft::placing
