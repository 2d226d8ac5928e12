#include <fmt/format.h>

#include <cmath>
#include <filesystem>

#include "geom/box_tree.h"
#include "io/package/description.h"

namespace weft::package {
namespace {

/// A net with so many pins is a supply.
constexpr std::size_t least_supply_pins = 16;

Nanometres narrow_side_of(const Figure& figure) {
    const Box box = figure.box();
    return std::min(box.high.x - box.low.x, box.high.y - box.low.y);
}

/// To two digits.
Nanometres rounded_down(Nanometres size) {
    Nanometres step = 10;
    while (size / step >= 100) step *= 10;
    return std::max<Nanometres>(size / step * step, 100);
}

/// Between the boxes of two pins of one part, up to `most`.
Nanometres least_gap_of(const PinList& list, Nanometres most) {
    std::vector<pcb::BoxTree::Entry> entries;
    for (std::uint32_t k = 0; k < list.pins.size(); ++k)
        if (const Pin& pin = list.pins[k]; pin.at) entries.push_back({pin.shapes[0].figure.moved(*pin.at).box(), k});
    const pcb::BoxTree tree(entries);
    for (const auto& [own, number] : entries) {
        const Box box = own;
        const Pin& pin = list.pins[number];
        tree.for_each(box.grown(most), [&](std::uint32_t k) {
            const Pin& other = list.pins[k];
            const Box near = other.shapes[0].figure.moved(*other.at).box();
            const Nanometres gap = std::max(
                {box.low.x - near.high.x, near.low.x - box.high.x, box.low.y - near.high.y, near.low.y - box.high.y});
            if (other.part == pin.part && gap > 0) most = std::min(most, gap);
        });
    }
    return most;
}

void assume_die_rules(const PinList& list, Description& all) {
    if (list.bump_layer.empty()) all.source.fail("it has no bumps and no placed pins, so there is nothing to route");
    all.add_layer(all.source, list.bump_layer);
    Nanometres narrowest = most_coordinate;
    for (const Pin& pin : list.pins)
        for (const Shape& shape : pin.shapes)
            if (shape.layer == list.bump_layer && !pin.is_wiring)
                narrowest = std::min(narrowest, narrow_side_of(shape.figure));
    const auto known = std::ranges::find(list.layers, list.bump_layer, &ListedLayer::name);
    const ListedLayer stated = known != list.layers.end() ? *known : ListedLayer{};
    const Nanometres width = stated.line > 0 ? stated.line : rounded_down(narrowest);
    all.rules.push_back({{width, stated.space > 0 ? stated.space : width}});
}

void assume_substrate(const PinList& list, Description& all) {
    std::map<std::string, std::size_t> pins;
    Nanometres narrowest = most_coordinate;
    for (const Pin& pin : list.pins) {
        if (!pin.net.empty()) ++pins[pin.net];
        if (pin.at) narrowest = std::min(narrowest, narrow_side_of(pin.shapes[0].figure));
    }
    if (narrowest == most_coordinate) all.source.fail("no pin has a place");
    std::vector<std::string> planes{""};
    for (int k = 0; k < 2; ++k) {
        const auto most = std::ranges::max_element(pins, {}, [](const auto& each) { return each.second; });
        if (most == pins.end() || most->second < least_supply_pins) break;
        planes.insert(planes.end(), {pins.extract(most).key(), ""});
    }
    planes.resize(std::max<std::size_t>(planes.size() + 1, 4));
    const Nanometres via = rounded_down(narrowest * 3 / 4);
    for (int layer = 0; layer < std::ssize(planes); ++layer) {
        all.add_layer(all.source, fmt::format("M{}", layer + 1)).plane = planes[layer];
        if (layer > 0) all.vias.push_back({all.source, layer - 1, layer, via, via / 2});
    }
    // A wire passes between two bumps, and two between their vias.
    const Nanometres width = rounded_down(least_gap_of(list, 2 * narrowest) / 4);
    all.rules.push_back({{width, width}});
}

}  // namespace

Description assume_description(const PinList& list, std::vector<std::string>& warnings) {
    Description all{.source = {list.file, 1}, .name = std::filesystem::path(list.file).stem().string()};
    all.parts.push_back({all.source});
    (list.is_def ? assume_die_rules : assume_substrate)(list, all);
    std::vector<std::string> layers;
    for (const StackLayer& layer : all.layers)
        layers.push_back(layer.plane.empty() ? layer.name : fmt::format("{} (plane {})", layer.name, layer.plane));
    const auto in_um = [](Nanometres length) { return static_cast<double>(length) / micrometre; };
    warnings.push_back(fmt::format(
        "{}: it is routed on {} with a line of {:g} um and a space of {:g} um{}; to state other rules, name it in a "
        "package description",
        list.file, fmt::join(layers, ", "), in_um(*all.rules[0].sizes[line]), in_um(*all.rules[0].sizes[space]),
        all.vias.empty() ? "" : fmt::format(", and stacked vias of {:g} um", in_um(all.vias[0].size))));
    return all;
}

}  // namespace weft::package
