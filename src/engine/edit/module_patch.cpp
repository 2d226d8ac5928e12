#include "engine/edit/module_patch.h"

#include <fmt/core.h>

#include <set>
#include <utility>

#include "engine/scene/module_scene.h"
#include "route/module/router.h"

namespace weft::view {
namespace {

bool meets(const Wire& wire, const SiteBox& window) {
    for (std::size_t k = 1; k < wire.corners.size(); ++k) {
        const auto [left, right] = std::minmax(wire.corners[k - 1].x, wire.corners[k].x);
        const auto [top, bottom] = std::minmax(wire.corners[k - 1].y, wire.corners[k].y);
        if (left <= window.high.x && window.low.x <= right && top <= window.high.y && window.low.y <= bottom)
            return true;
    }
    return false;
}

}  // namespace

ModulePatch::ModulePatch(const Module& module, const Wiring& wiring, NetId net, const SiteBox& window)
    : module_{module.width,
              module.height,
              module.most_pairs,
              {},
              {},
              {},
              {{}, module.rules.without_vias, module.rules.via_spacing}} {
    const std::int32_t margin = 2 + module.rules.via_spacing;
    const SiteBox reach{{window.low.x - margin, window.low.y - margin},
                        {window.high.x + margin, window.high.y + margin}};
    std::ranges::copy_if(module.fixed, std::back_inserter(module_.fixed), [&](Site site) { return reach.holds(site); });
    std::set<Site> ends;
    for (const Wire& wire : wiring) {
        if (index(wire.net) >= module.nets.size() || !meets(wire, reach)) continue;
        wiring_.push_back(wire);
        ends.insert({site_of(wire.corners.front()), site_of(wire.corners.back())});
    }
    std::vector<NetId> numbers(module.nets.size());
    std::vector<Pin> pins;
    const auto take = [&](std::size_t k) {
        pins.clear();
        for (const Pin& pin : module.pins_of(module.nets[k]))
            if (reach.holds(pin.site) || ends.contains(pin.site)) pins.push_back(pin);
        // A wire whose net is left out has a loose end, whichever net it counts for.
        if (!pins.empty()) numbers[k] = module_.add_net(module.nets[k].name, pins);
    };
    for (std::size_t k = 0; k < module.nets.size(); ++k)
        if (k != index(net)) take(k);
    take(index(net));
    for (Wire& wire : wiring_) wire.net = numbers[index(wire.net)];
    known_ = check_module(module_, wiring_).violations;
}

std::optional<Refusal> ModulePatch::judge(const std::vector<Point>& corners) const {
    const auto net = static_cast<NetId>(module_.nets.size() - 1);
    const Point tip = corners.back();
    const Site site = site_of(tip);
    Module module = module_;
    const auto there = std::ranges::find(module_.pins, site, &Pin::site);
    const bool is_free = there == module_.pins.end();
    if (is_free ? std::ranges::count(module.fixed, site) > 0 : there->net != net)
        return Refusal(fmt::format("({}, {}) is {}", site.x, site.y,
                                   is_free ? "a fixed site" : "a pin of net " + module.net(there->net).name),
                       place_of(site));
    // A pin stands in for the rest of the wire. Its column above the tip is not really there.
    if (is_free) {
        module.pins.push_back({site, PinKind::top, net});
        ++module.nets.back().pin_count;
    }
    Wiring wiring = wiring_;
    wiring.push_back({net, corners});
    for (const Violation& fault : check_module(module, wiring).violations) {
        const bool is_stand_ins = is_free && fault.rule == Rule::enters_column && site_of(fault.place) == site &&
                                  fault.place.z < tip.z && fault.net != net;
        if (!is_stand_ins && std::ranges::count(known_, fault) == 0)
            return Refusal(describe(module, fault), place_of(site_of(fault.place)));
    }
    return std::nullopt;
}

std::vector<Point> ModulePatch::find_way(Site from, Site to, int pairs) const {
    if (!known_.empty()) return {};
    const auto net = static_cast<NetId>(module_.nets.size() - 1);
    Module task = module_;
    task.most_pairs = 0;
    task.pins.resize(index(task.nets.back().first_pin));
    task.nets.pop_back();
    task.rules.nets.resize(task.nets.size(), {0, true, 0, {}});

    // The net keeps the two ends and the pins that its wires lead to from them, so one connection is open.
    std::set<Site> reached{from, to};
    for (std::size_t before = 0; std::exchange(before, reached.size()) != reached.size();)
        for (const Wire& wire : wiring_)
            if (const Site a = site_of(wire.corners.front()), b = site_of(wire.corners.back());
                reached.contains(a) || reached.contains(b))
                reached.insert({a, b});
    std::vector<Pin> wanted;
    std::vector<Pin> rest;
    for (const Pin& pin : module_.pins_of(module_.nets.back()))
        (reached.contains(pin.site) ? wanted : rest).push_back(pin);
    if (std::ranges::count(wanted, from, &Pin::site) == 0) wanted.push_back({from});
    task.add_net({}, wanted);
    task.rules.nets.emplace_back();
    Wiring wiring = wiring_;
    if (!rest.empty()) {
        const NetId others = task.add_net({}, rest);
        task.rules.nets.push_back({0, true, 0, {}});
        for (Wire& wire : wiring)
            if (wire.net == net && !reached.contains(site_of(wire.corners.front()))) wire.net = others;
    }

    RouteOptions options;
    // These add wires and move none.
    options.only = {"patterns", "local-search", "junctions", "waves", "other-ends", "exact"};
    options.most_pairs = pairs;
    for (Wire& wire : route_module(task, options, wiring).wiring) {
        if (wire.net != net ||
            std::ranges::any_of(wiring, [&](const Wire& old) { return ends_of(old) == ends_of(wire); }))
            continue;
        if (site_of(wire.corners.back()) == from) std::ranges::reverse(wire.corners);
        return wire.corners;
    }
    return {};
}

}  // namespace weft::view
