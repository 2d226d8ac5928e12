#include "check/module/connectivity.h"

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_reduce.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <tuple>
#include <utility>

#include "geom/groups.h"

namespace weft::checking {
namespace {

/// Up to this many pins, listing every two is quicker than sweeping.
constexpr std::uint32_t most_pins_for_all_links = 12;

struct Link {
    std::int32_t length = 0;
    std::uint32_t from = 0;
    std::uint32_t to = 0;

    friend auto operator<=>(const Link&, const Link&) = default;
};

struct PlacedPin {
    Site site;
    std::uint32_t pin = 0;
};

Link link_between(PlacedPin a, PlacedPin b) {
    return {distance(a.site, b.site), std::min(a.pin, b.pin), std::max(a.pin, b.pin)};
}

/// Links each pin to the nearest one in the octant where 0 <= dy <= dx. There the distance is the growth of x + y,
/// so in that order the first pin to fall in a waiting pin's octant is its nearest.
void link_within_octant(std::vector<PlacedPin>& pins, std::vector<Link>& links) {
    const auto order = [](PlacedPin p) { return std::tuple(p.site.x + p.site.y, p.pin); };
    std::sort(pins.begin(), pins.end(), [&](PlacedPin a, PlacedPin b) { return order(a) < order(b); });
    std::map<std::int32_t, PlacedPin> waiting;  // by y; x - y falls as y rises
    for (const PlacedPin& pin : pins) {
        const auto above = waiting.upper_bound(pin.site.y);
        while (above != waiting.begin()) {
            const auto below = std::prev(above);
            if (pin.site.x - below->second.site.x < pin.site.y - below->second.site.y) break;
            links.push_back(link_between(below->second, pin));
            waiting.erase(below);
        }
        waiting.emplace_hint(above, pin.site.y, pin);
    }
}

/// Links among which lies a shortest spanning tree, shortest first. The pins are used up.
void list_links(std::vector<PlacedPin>& pins, std::vector<Link>& links) {
    links.clear();
    if (pins.size() <= most_pins_for_all_links) {
        for (std::size_t b = 1; b < pins.size(); ++b)
            for (std::size_t a = 0; a < b; ++a) links.push_back(link_between(pins[a], pins[b]));
    } else {
        // Mirroring brings four octants into view in turn, and the other four hold the same links seen from the far
        // end.
        for (const bool about_diagonal : {true, false, true, false}) {
            link_within_octant(pins, links);
            for (PlacedPin& pin : pins)
                pin.site = about_diagonal ? Site{pin.site.y, pin.site.x} : Site{-pin.site.x, pin.site.y};
        }
    }
    std::sort(links.begin(), links.end());
}

}  // namespace

Connectivity find_connectivity(const Module& module, std::span<const Trace> traces) {
    Groups spanned(module.pins.size());
    Groups wired(module.pins.size());
    for (const Trace& trace : traces)
        if (trace.joins_pins) wired.join(index(trace.ends[0]), index(trace.ends[1]));

    using Nets = tbb::blocked_range<std::size_t>;
    const auto add_nets = [&](const Nets& nets, Connectivity found) {
        std::vector<PlacedPin> pins;
        std::vector<Link> links;
        for (std::size_t net = nets.begin(); net != nets.end(); ++net) {
            pins.clear();
            auto number = static_cast<std::uint32_t>(module.nets[net].first_pin);
            for (const Pin& pin : module.pins_of(module.nets[net])) pins.push_back({pin.site, number++});
            list_links(pins, links);
            const std::vector<PinId>& chain = module.rules.of(static_cast<NetId>(net)).chain;
            for (std::size_t k = 1; k < chain.size(); ++k)
                if (wired.join(index(chain[k - 1]), index(chain[k])))
                    found.open.push_back({static_cast<NetId>(net), chain[k - 1], chain[k]});
            for (const Link& link : links) {
                if (spanned.join(link.from, link.to)) found.spanning_length += link.length;
                if (wired.join(link.from, link.to))
                    found.open.push_back({static_cast<NetId>(net), PinId{link.from}, PinId{link.to}});
            }
        }
        return found;
    };
    return tbb::parallel_reduce(Nets(0, module.nets.size()), Connectivity{}, add_nets,
                                [](Connectivity left, const Connectivity& right) {
                                    left.open.insert(left.open.end(), right.open.begin(), right.open.end());
                                    left.spanning_length += right.spanning_length;
                                    return left;
                                });
}

}  // namespace weft::checking
