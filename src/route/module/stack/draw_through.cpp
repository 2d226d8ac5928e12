#include "route/module/stack/draw_through.h"

namespace weft {

Path draw_through(StackSearch& search, const StackOccupancy& stack, const Prices& prices, ConnectionId id, int pair,
                  const std::vector<SpotBox>& waypoints, Random& random) {
    constexpr int leg_margin = 6;
    constexpr int tries_at_a_site = 32;
    const ModuleRouting& routing = stack.routing();
    Stretch leg;
    leg.id = id;
    leg.top_layer = 2 * pair;
    leg.layers = 2;
    Path path;
    const auto draw_to = [&](Spot end) {
        const Spot start = path.empty() ? routing.spot(routing[id].from) : path.back().to;
        leg.window = routing.grid().grown(SpotBox::around(start, end), leg_margin);
        const Path found = search.find(stack, prices, leg);
        if (found.empty()) return false;
        path.insert(path.end(), found.begin(), found.end());
        leg.from = {end, path.back().layer};
        return true;
    };
    for (const SpotBox& box : waypoints) {
        for (int tries = 0; tries < tries_at_a_site; ++tries) {
            const int i = box.low.i + static_cast<int>(random.below(box.side(0)));
            const Spot site{i, box.low.j + static_cast<int>(random.below(box.side(1)))};
            if (routing.has_pin(site) || demand::users(stack.demand().site(2 * pair, site)) > 0) continue;
            leg.to = {site, std::nullopt};
            if (!draw_to(site)) return {};
            break;
        }
    }
    leg.to.reset();
    return draw_to(routing.spot(routing[id].to)) ? path : Path{};
}

}  // namespace weft
