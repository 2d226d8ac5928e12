#include "route/module/state/route_packing.h"

namespace weft {
namespace {

constexpr int shapes = 4;

}  // namespace

void pack(std::string& bytes, const ModuleRoute& route) {
    pack(bytes, std::ssize(route.path));
    if (route.empty()) return;
    const auto first_pin = static_cast<std::int64_t>(route.ends.from);
    pack(bytes, first_pin);
    pack(bytes, static_cast<std::int64_t>(route.ends.to) - first_pin);
    Spot last;
    const auto add_spot = [&](Spot spot) {
        pack(bytes, spot.i - last.i);
        pack(bytes, spot.j - last.j);
        last = spot;
    };
    add_spot(route.path.front().from);
    for (const Run& run : route.path) {
        add_spot(run.to);
        pack(bytes, run.layer * shapes + static_cast<int>(run.shape));
        pack(bytes, run.uses_channel() ? run.channel - last.across(run.axis()) : run.channel);
    }
}

ModuleRoute unpack_route(Unpacker& bytes, const ModuleRouting& routing, int layers) {
    ModuleRoute route{{}, Path(bytes.count())};
    if (route.empty()) return route;
    const SiteGrid& grid = routing.grid();
    const std::size_t pins = routing.module().pins.size();
    route.ends.from = bytes.below<PinId>(pins);
    route.ends.to = bytes.below<PinId>(pins, static_cast<std::int64_t>(route.ends.from));
    Spot last;
    const auto next_spot = [&] {
        return last = {bytes.below<int>(grid.sites(0), last.i), bytes.below<int>(grid.sites(1), last.j)};
    };
    next_spot();
    for (Run& run : route.path) {
        run.from = last;
        run.to = next_spot();
        const int kind = bytes.below<int>(static_cast<std::uint64_t>(layers) * shapes);
        run.layer = static_cast<std::int16_t>(kind / shapes);
        run.shape = static_cast<Shape>(kind % shapes);
        run.channel = run.uses_channel() ? bytes.below<int>(grid.channels(run.axis()), last.across(run.axis()))
                                         : static_cast<int>(bytes.next());
    }
    return route;
}

}  // namespace weft
