#include "engine/scene/module_scene.h"

#include <fmt/core.h>

#include "io/picture/module_picture.h"

namespace weft::view {
namespace {

// In grid steps.
constexpr float wire_radius = 0.22F;
constexpr float via_radius = 0.38F;
constexpr float pin_radius = 0.5F;

std::int32_t number_of(const Module& module, NetId net) {
    return index(net) < module.nets.size() ? static_cast<std::int32_t>(net) : -1;
}

std::int16_t layer_of(Point point) {
    return static_cast<std::int16_t>(std::clamp<std::int32_t>(point.z, 0, deepest_layer));
}

}  // namespace

Key key_of(const Module& module, const Wire& wire) {
    std::vector<std::int64_t> numbers;
    numbers.reserve(3 * wire.corners.size());
    for (const Point at : wire.corners) numbers.insert(numbers.end(), {at.x, at.y, at.z});
    return key_of(number_of(module, wire.net) < 0 ? std::string_view() : module.net(wire.net).name, numbers);
}

void add_wire(Scene& scene, const Module& module, const Wire& wire) {
    const Key key = key_of(module, wire);
    const std::int32_t net = number_of(module, wire.net);
    std::vector<Place> run;
    for (std::size_t k = 0; k < wire.corners.size(); ++k) {
        const std::int16_t layer = layer_of(wire.corners[k]);
        run.push_back(place_of(site_of(wire.corners[k])));
        const bool is_last = k + 1 == wire.corners.size();
        const std::int16_t next = is_last ? layer : layer_of(wire.corners[k + 1]);
        if (!is_last && next == layer) continue;
        if (run.size() > 1) scene.add({Kind::wire, layer, layer, net, key, wire_radius}, run);
        run.erase(run.begin(), run.end() - 1);
        if (!is_last) scene.add({Kind::via, std::min(layer, next), std::max(layer, next), net, key, via_radius}, run);
        run.clear();
    }
}

Scene scene_of_module(const Module& module, const Wiring& wiring) {
    Scene scene;
    scene.is_module = true;
    const Place far = place_of(Site{module.width, module.height});
    scene.outline = {{{-1, -1}, {far.x, -1}, far, {-1, far.y}}};
    scene.area.include({-1, -1});
    scene.area.include(far);
    const int pairs = std::clamp(picture::pairs_reached(wiring), 1, most_plane_pairs);
    const int spare = pairs < (module.most_pairs > 0 ? module.most_pairs : most_plane_pairs) ? 1 : 0;
    for (int layer = 0; layer < 2 * (pairs + spare); ++layer)
        scene.layers.push_back(fmt::format("{} {}", layer, layer % 2 == 0 ? "along x" : "along y"));
    // A layer has a channel every two steps.
    scene.pitch = 2;
    scene.takes_wires.assign(2 * static_cast<std::size_t>(pairs), true);
    scene.takes_wires.resize(scene.layers.size());
    for (const Net& net : module.nets) scene.nets.push_back({.name = net.name, .pins = net.pin_count});
    for (const Site site : module.fixed)
        scene.add({Kind::fixed, 0, deepest_layer, -1, 0, pin_radius}, std::vector{place_of(site)});
    for (const Pin& pin : module.pins)
        scene.add({Kind::pad, 0, deepest_layer, number_of(module, pin.net), 0, pin_radius},
                  std::vector{place_of(pin.site)});
    for (const Wire& wire : wiring) add_wire(scene, module, wire);
    return scene;
}

void add_findings(Scene& scene, const Module& module, const Wiring& wiring, const CheckResult& check) {
    scene.figures = {check.connections, static_cast<double>(check.length), check.vias, check.pairs};
    for (const OpenConnection& open : check.open)
        scene.add_open({number_of(module, open.net), describe(module, open), place_of(module.pin(open.from).site),
                        place_of(module.pin(open.to).site)});
    for (const Violation& fault : check.violations) {
        const Place at = place_of(site_of(fault.place));
        scene.add_violation({number_of(module, fault.net), describe(module, fault), at, at, layer_of(fault.place),
                             key_of(module, wiring[fault.wire]), fault.rule == Rule::too_long ? "too_long" : ""});
    }
}

}  // namespace weft::view
