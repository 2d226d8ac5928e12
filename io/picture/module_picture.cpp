#include "io/picture/module_picture.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "io/picture/bottleneck.h"
#include "io/picture/congestion.h"
#include "io/picture/page.h"
#include "io/picture/palette.h"
#include "io/text/counted.h"
#include "model/selection.h"

namespace weft::picture {
namespace {

// Sizes in grid steps. A site has one step of room on each side before the next channel.
constexpr float wire_width = 0.38F;
constexpr float lane_pitch = 0.375F;
constexpr float via_size = 0.9F;
constexpr float pin_size = 1.15F;
constexpr float through_pin_size = 1.6F;

// On a large grid those sizes would vanish. They grow to so many pixels, unless that inks too much of the module.
constexpr float legible_wire_pixels = 1.2F;
constexpr float legible_pin_pixels = 3.5F;
constexpr float most_wire_ink = 0.6F;
constexpr float most_pin_ink = 0.05F;

/// More tiles a side show finer detail, and more noise. A tile spans at least four channels.
constexpr std::int32_t most_tiles_a_side = 64;
constexpr std::int32_t least_tile_side = 8;

template <class Place>
Vec vec(Place place) {
    return {static_cast<float>(place.x), static_cast<float>(place.y)};
}

/// A wire from a file may belong to a net that the module lacks.
std::string_view name_of(const Module& module, NetId net) {
    return index(net) < module.nets.size() ? module.net(net).name : std::string_view("unknown net");
}

float area_of(const Module& module) { return static_cast<float>(module.width) * static_cast<float>(module.height); }

float wire_enlargement(const Module& module, const Wiring& wiring, LayerRange layers, float pixels_per_step) {
    double length = 1;
    for (const Wire& wire : wiring)
        for (std::size_t k = 1; k < wire.corners.size(); ++k) {
            const Vec a = vec(wire.corners[k - 1]);
            const Vec b = vec(wire.corners[k]);
            if (layers.holds(wire.corners[k].z)) length += std::abs(a.x - b.x) + std::abs(a.y - b.y);
        }
    const float widest = most_wire_ink * area_of(module) / static_cast<float>(length);
    return std::max(1.0F, std::min(legible_wire_pixels / pixels_per_step, widest) / wire_width);
}

float pin_enlargement(const Module& module, float pixels_per_step) {
    const auto columns = static_cast<float>(module.pins.size() + module.fixed.size() + 1);
    const float largest = std::sqrt(most_pin_ink * area_of(module) / columns);
    return std::max(1.0F, std::min(legible_pin_pixels / pixels_per_step, largest) / pin_size);
}

/// Wires of different pairs may lie exactly above each other, so up to three pairs get a lane each within a channel.
float lane_shift(std::int32_t layer, LayerRange layers) {
    const std::int32_t lanes = std::min((layers.end - layers.first) / 2, 3);
    const std::int32_t lane = (layer - layers.first) / 2 % lanes;
    return lane_pitch * static_cast<float>(2 * lane + 1 - lanes) / 2;
}

void add_layer_legend(Drawing& drawing, LayerRange layers) {
    const auto colours = static_cast<std::int32_t>(palette::layers.size());
    for (std::int32_t layer = layers.first; layer < std::min(layers.end, layers.first + colours); ++layer) {
        std::string words = fmt::format("layer {}", layer);
        if (layer + colours < layers.end) words += fmt::format(", {}", layer + colours);
        if (layer + 2 * colours < layers.end) words += ", …";
        drawing.legend.push_back({words, Shape::line, palette::of_layer(layer)});
    }
}

/// All wires that are of a `kind` have its colour, and those of none their layers'.
void add_wires(Drawing& drawing, const Module& module, const Wiring& wiring, LayerRange layers, float enlargement,
               const std::vector<int>& chosen_layers, const std::optional<LegendEntry>& kind = {}) {
    const auto is_shown = [&](int top, int bottom) {
        return top < layers.end && bottom >= layers.first && Bounds{{}, chosen_layers}.meet_layers(top, bottom);
    };
    std::vector<Group> by_layer;
    for (std::int32_t layer = layers.first; layer < layers.end; ++layer)
        by_layer.emplace_back(
            kind ? kind->words : fmt::format("layer-{}", layer),
            Style{Shape::line, kind ? kind->colour : palette::of_layer(layer), enlargement * wire_width, 0.9F});
    Group vias("vias", {Shape::disc, kind ? kind->colour : palette::via, enlargement * via_size});

    std::vector<Vec> run;
    for (const Wire& wire : wiring)
        for (std::size_t k = 0; k < wire.corners.size(); ++k) {
            const Point corner = wire.corners[k];
            const bool last = k + 1 == wire.corners.size();
            const std::int32_t next_layer = last ? corner.z : wire.corners[k + 1].z;
            run.push_back(vec(corner));
            if (!last && next_layer == corner.z) continue;
            if (run.size() > 1 && is_shown(corner.z, corner.z)) {
                const float shift = lane_shift(corner.z, layers);
                for (Vec& point : run) point = {point.x + shift, point.y + shift};
                by_layer[corner.z - layers.first].add(run, name_of(module, wire.net));
            }
            run.clear();
            if (!last && is_shown(std::min(corner.z, next_layer), std::max(corner.z, next_layer)))
                vias.add({vec(corner)});
        }

    std::move(by_layer.rbegin(), by_layer.rend(), std::back_inserter(drawing.groups));
    if (kind) drawing.legend.push_back(*kind);
    if (!kind && chosen_layers.empty()) add_layer_legend(drawing, layers);
    for (const int layer : kind ? std::vector<int>{} : chosen_layers)
        drawing.legend.push_back({fmt::format("layer {}", layer), Shape::line, palette::of_layer(layer)});
    if (!kind && !vias.figures().empty()) drawing.legend.push_back({"via", Shape::disc, palette::via, 0.7F});
    drawing.groups.push_back(std::move(vias));
}

/// Those that the second wiring has too, and the others.
std::array<Wiring, 2> shared_and_own(const Wiring& wiring, const Wiring& other) {
    std::set<std::vector<Point>> known;
    for (const Wire& wire : other) known.insert(course_of(wire));
    std::array<Wiring, 2> parts;
    for (const Wire& wire : wiring) parts[known.contains(course_of(wire)) ? 0 : 1].push_back(wire);
    return parts;
}

void add_wiring(Drawing& drawing, const Module& module, const Wiring& wiring, LayerRange layers,
                const PictureOptions& options) {
    const float enlargement = wire_enlargement(module, wiring, layers, pixels_per_unit(drawing.extent, options.width));
    const auto add = [&](const Wiring& wires, const char* words, Colour colour) {
        add_wires(drawing, module, wires, layers, enlargement, options.layers, LegendEntry{words, Shape::line, colour});
    };
    if (options.earlier != nullptr) {
        const auto [kept, added] = shared_and_own(wiring, *options.earlier);
        add(kept, "unchanged", palette::unchosen);
        add(shared_and_own(*options.earlier, wiring)[1], "removed", palette::removed);
        return add(added, "added", palette::added);
    }
    if (options.nets.empty()) return add_wires(drawing, module, wiring, layers, enlargement, options.layers);
    std::array<Wiring, 2> others_and_chosen;
    for (const Wire& wire : wiring)
        others_and_chosen[index(wire.net) < options.nets.size() && options.nets[index(wire.net)] ? 1 : 0].push_back(
            wire);
    add(others_and_chosen[0], "unchosen", palette::unchosen);
    add_wires(drawing, module, others_and_chosen[1], layers, enlargement, options.layers);
}

void add_square(Group& group, Site site, float side, std::string_view label = {}) {
    const Vec centre = vec(site);
    const float half = side / 2;
    group.add({{centre.x - half, centre.y - half}, {centre.x + half, centre.y + half}}, label);
}

void add_columns(Drawing& drawing, const Module& module, float pixels_per_step) {
    const float enlargement = pin_enlargement(module, pixels_per_step);
    Group fixed("fixed", {Shape::box, palette::fixed});
    Group top("top-pins", {Shape::box, palette::pin});
    Group through("through-pins", {Shape::disc, palette::pin, enlargement * through_pin_size});
    Group holes("holes", {Shape::disc, palette::substrate, enlargement * through_pin_size / 2});
    for (const Site site : module.fixed) add_square(fixed, site, enlargement * pin_size);
    for (const Pin& pin : module.pins) {
        const std::string& name = module.net(pin.net).name;
        if (pin.kind == PinKind::top) {
            add_square(top, pin.site, enlargement * pin_size, name);
        } else {
            through.add({vec(pin.site)}, name);
            holes.add({vec(pin.site)}, name);
        }
    }
    if (!top.figures().empty()) drawing.legend.push_back({"top pin", Shape::box, palette::pin, 0.85F});
    if (!through.figures().empty()) drawing.legend.push_back({"through pin", Shape::disc, palette::pin, 1.1F, true});
    if (!fixed.figures().empty()) drawing.legend.push_back({"fixed site", Shape::box, palette::fixed, 0.85F});
    for (Group* group : {&fixed, &top, &through, &holes}) drawing.groups.push_back(std::move(*group));
}

void add_open_lines(Drawing& drawing, const Module& module, std::span<const OpenLine> open, std::int32_t width) {
    if (open.empty()) return;
    // A few lines must stand out from the wires, and thousands must not hide everything else.
    const float weight = std::clamp(12 / std::sqrt(static_cast<float>(open.size())), 0.1F, 2.0F);
    const float size = weight * static_cast<float>(width) / 1000 / pixels_per_unit(drawing.extent, width);
    if (weight > 1) {
        Group& shadows = drawing.groups.emplace_back("open-shadows", Style{Shape::line, palette::page, 3 * size, 0.8F});
        for (const OpenLine& line : open) shadows.add({vec(line.from), vec(line.to)});
    }
    Group& lines = drawing.groups.emplace_back("open", Style{Shape::line, palette::open, size, weight > 1 ? 1 : 0.7F});
    for (const OpenLine& line : open) lines.add({vec(line.from), vec(line.to)}, module.net(line.net).name);
    drawing.legend.push_back({"open", Shape::line, palette::open, 0.4F});
}

void add_congestion(Drawing& drawing, const Module& module, const Wiring& wiring, std::span<const OpenLine> open,
                    LayerRange layers) {
    // An even side gives every tile the same number of channels.
    const std::int32_t side =
        std::max(least_tile_side, 2 * ((std::max(module.width, module.height) - 1) / (2 * most_tiles_a_side) + 1));
    const CongestionMap map = map_congestion(module, wiring, open, layers, side);
    const double peak = *std::max_element(map.shares.begin(), map.shares.end());
    const auto levels = static_cast<std::int64_t>(palette::heat.size());
    // Wires alone stay near or below 100%, but open connections may ask for many times the room.
    const std::int64_t percent_per_level = 100 / levels * std::max<std::int64_t>(1, std::llround(peak));

    const std::size_t first_group = drawing.groups.size();
    for (std::int64_t level = 0; level < levels; ++level) {
        drawing.groups.emplace_back(fmt::format("congestion-{}", level), Style{Shape::box, palette::heat[level]});
        drawing.legend.push_back(
            {fmt::format("{}%", level * percent_per_level), Shape::box, palette::heat[level], 1.3F});
    }
    drawing.legend.back().words += " and more";
    const auto corner = [&](std::int32_t column, std::int32_t row) {
        return Vec{std::min(column * side, module.width) - 0.5F, std::min(row * side, module.height) - 0.5F};
    };
    for (std::int32_t row = 0; row < map.down; ++row)
        for (std::int32_t column = 0; column < map.across; ++column) {
            const auto percent = static_cast<std::int64_t>(100 * map.shares[row * map.across + column]);
            drawing.groups[first_group + std::min(percent / percent_per_level, levels - 1)].add(
                {corner(column, row), corner(column + 1, row + 1)});
        }
    drawing.subtitle = fmt::format("Channel room in use on layers {} to {}", layers.first, layers.end - 1);
    if (!open.empty()) drawing.subtitle += ", with an estimate for " + counted(open.size(), "open connection");
    drawing.subtitle += fmt::format(" · peak {:.0f}%", 100 * peak);
}

}  // namespace

std::int32_t pairs_reached(const Wiring& wiring) {
    std::int32_t pairs = 0;
    for (const Wire& wire : wiring)
        for (const Point& corner : wire.corners) pairs = std::max(pairs, corner.z / 2 + 1);
    return std::min(pairs, most_plane_pairs);
}

Picture module_picture(const Module& module, const Wiring& wiring, std::span<const OpenLine> open,
                       const PictureOptions& options) {
    const std::int32_t pairs =
        std::max(pairs_reached(wiring), options.earlier != nullptr ? pairs_reached(*options.earlier) : 0);
    LayerRange layers = options.pair ? LayerRange{2 * *options.pair, 2 * *options.pair + 2} : LayerRange{0, 2 * pairs};
    Drawing drawing;
    drawing.extent = vec(Site{module.width - 1, module.height - 1});
    const Vec whole = drawing.extent;
    if (options.region) {
        const auto [low, high] = *options.region;
        drawing.cut_at = vec(low);
        drawing.origin = {low.x, low.y};
        drawing.extent = vec(Site{high.x - low.x, high.y - low.y});
    }
    drawing.title = fmt::format("{} × {} grid · {} · {}", module.width, module.height,
                                counted(module.nets.size(), "net"), counted(module.pins.size(), "pin"));
    if (options.layers.size() == 1) drawing.title = fmt::format("layer {} · {}", options.layers[0], drawing.title);
    if (options.congestion) {
        layers.end = std::max(layers.end, 2);
        add_congestion(drawing, module, wiring, open, layers);
    } else {
        drawing.subtitle = fmt::format("{} in {} · {}", counted(wiring.size(), "wire"), counted(pairs, "plane pair"),
                                       counted(open.size(), "open connection"));
        if (options.pair) drawing.subtitle += fmt::format(" · only pair {} is shown", *options.pair + 1);
        const float pixels_per_step = pixels_per_unit(drawing.extent, options.width);
        add_wiring(drawing, module, wiring, layers, options);
        add_columns(drawing, module, pixels_per_step);
        add_open_lines(drawing, module, open, options.width);
    }
    if (options.bottleneck) add_bottleneck(drawing, *options.bottleneck, whole, options.width);
    return lay_out(std::move(drawing), options.width);
}

}  // namespace weft::picture
