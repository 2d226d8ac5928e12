#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "io/kicad/board/items.h"
#include "io/kicad/writing/zone_fills.h"

namespace weft::pcb::kicad {
namespace {

// What KiCad takes where a zone does not say.
constexpr Nanometres default_gap = 508'000;
constexpr int most_hatch_lines = 2000;
/// In radians. A flatter corner has nothing to smooth.
constexpr double least_turn = 0.01;

PourContact contact_of(const Node& connect_pads) {
    const std::string_view word = first_word(connect_pads);
    if (word == "yes") return PourContact::solid;
    if (word == "no") return PourContact::none;
    return word == "thru_hole_only" ? PourContact::thermal_at_holes : PourContact::thermal;
}

double number_or(const Reading& reading, const Node& node, double least, double otherwise, double most) {
    return node ? std::clamp(reading.source.number(node, 0, "value"), least, most) : otherwise;
}

/// The zone's own, or else the board's.
Vec hatch_offset(const Reading& reading, const Node& zone, int layer) {
    for (const Node* owner : {&zone, &reading.source.root().one("setup").one("zone_defaults")})
        for (const Node* property : owner->all("property"))
            if (const Node& place = property->one("hatch_position").one("xy");
                place && has_layer(reading.layers_of(*property), layer))
                return reading.point(place);
    return {};
}

Hatching read_hatching(const Reading& reading, const Node& zone, const Box& box, int layer) {
    const Node& fill = zone.one("fill");
    const Hatching hatching{reading.size_or(fill.one("hatch_thickness"), millimetre),
                            reading.size_or(fill.one("hatch_gap"), 3 * millimetre / 2),
                            number_or(reading, fill.one("hatch_orientation"), -360, 0, 360),
                            hatch_offset(reading, zone, layer),
                            static_cast<int>(number_or(reading, fill.one("hatch_smoothing_level"), 0, 0, 3)),
                            number_or(reading, fill.one("hatch_smoothing_value"), 0, 0.1, 1),
                            number_or(reading, fill.one("hatch_min_hole_area"), 0, 0.15, 1)};
    const double across = std::hypot(box.high.x - box.low.x, box.high.y - box.low.y) /
                          static_cast<double>(hatching.width + hatching.gap + 1);
    if (across > most_hatch_lines)
        reading.source.fail(fill, fmt::format("the hatch has more than {} lines across the zone", most_hatch_lines));
    return hatching;
}

Filling read_filling(const Reading& reading, const Node& zone) {
    const Node& fill = zone.one("fill");
    const Node& connect_pads = zone.one("connect_pads");
    Filling filling;
    filling.clearance = reading.size_or(connect_pads.one("clearance"), default_gap);
    filling.least_width = reading.size_or(zone.one("min_thickness"), default_least_width);
    filling.contact = contact_of(connect_pads);
    filling.thermal_gap = reading.size_or(fill.one("thermal_gap"), default_gap);
    filling.spoke_width = reading.size_or(fill.one("thermal_bridge_width"), default_gap);
    if (const Node& priority = zone.one("priority"))
        filling.priority = static_cast<int>(std::clamp(reading.source.number(priority, 0, "priority"), 0.0, 1e9));
    filling.is_teardrop = is_teardrop_zone(zone);
    const std::string removal = fill.setting("island_removal_mode");
    if (removal == "1") filling.least_island = 0;
    if (removal == "2")
        filling.least_island = number_or(reading, fill.one("island_area_min"), 0, 10, 1e9) * millimetre * millimetre;
    return filling;
}

/// Cuts or rounds the corners that point outwards, each by no more than half of its sides.
Line smoothed(const Reading& reading, const Node& fill, const Line& ring, bool is_fillet) {
    const Nanometres size = reading.size_or(fill.one("radius"), 0);
    using Point = std::complex<double>;
    const auto point = [&](std::size_t k) {
        return Point(static_cast<double>(ring[k % ring.size()].x), static_cast<double>(ring[k % ring.size()].y));
    };
    double area = 0;
    for (std::size_t k = 0; k < ring.size(); ++k) area += (std::conj(point(k)) * point(k + 1)).imag();
    Line result;
    const auto rounded = [](Point at) { return Vec{std::llround(at.real()), std::llround(at.imag())}; };
    for (std::size_t k = 1; k <= ring.size(); ++k) {
        const Point in = point(k) - point(k - 1);
        const Point out = point(k + 1) - point(k);
        const double turn = std::arg(out * std::conj(in));
        if (turn * area <= 0 || std::abs(turn) < least_turn) {
            result.push_back(ring[k % ring.size()]);
            continue;
        }
        const double cut = std::min({static_cast<double>(size) * (is_fillet ? std::abs(std::tan(turn / 2)) : 1),
                                     std::abs(in) / 2, std::abs(out) / 2});
        const Point start = point(k) - in / std::abs(in) * cut;
        const Point centre = start + in / std::abs(in) * Point(0, cut / std::tan(turn / 2));
        const Line corner = is_fillet ? arc_from(rounded(start), rounded(centre), turn * 180 / std::numbers::pi)
                                      : Line{rounded(start), rounded(point(k) + out / std::abs(out) * cut)};
        reading.source.count_shape(fill, corner.size());
        result.insert(result.end(), corner.begin(), corner.end());
    }
    return result;
}

}  // namespace

bool is_teardrop_zone(const Node& zone) {
    // Before KiCad 7, only their priorities from 30000 on and their thin outline tell.
    const std::string priority = zone.setting("priority");
    return zone.one("attr").one("teardrop") ||
           (priority.size() == 5 && priority >= "30000" && zone.setting("min_thickness") == "0.0254");
}

Figure zone_outline(const Reading& reading, const Node& zone) {
    Figure area{{}, true, 0};
    for (const Node* polygon : zone.all("polygon"))
        if (Figure ring = specctra::polygon(read_corners(reading, *polygon), 0); ring.filled)
            area.rings.push_back(std::move(ring.rings[0]));
    return area;
}

void read_zone(Reading& reading, const Node& zone, const Owner& owner) {
    Figure area = zone_outline(reading, zone);
    if (area.rings.empty()) return;

    const Node& keepout = zone.one("keepout");
    const Node& fill = zone.one("fill");
    if (const std::string style = fill.setting("smoothing"); !keepout && (style == "fillet" || style == "chamfer"))
        area.rings[0] = smoothed(reading, fill, area.rings[0], style == "fillet");
    const auto bars = [&](std::string_view what) { return keepout.setting(what) == "not_allowed"; };
    const Origin origin = reading.enter(zone, ItemType::zone, owner.part);
    if (!keepout && reading.layers_of(zone) != 0) note_fill(reading, zone);
    if (keepout && !bars("tracks") && !bars("vias") && !bars("copperpour")) return;
    for_each_layer(reading.layers_of(zone), [&](int layer) {
        reading.source.count(zone, area);
        if (keepout)
            return reading.board.keepouts.push_back({{layer, area}, bars("tracks"), bars("vias"), bars("copperpour")});
        Filling filling = read_filling(reading, zone);
        if (fill.setting("mode") == "hatch") filling.hatching = read_hatching(reading, zone, area.box(), layer);
        reading.board.planes.push_back({reading.net_of(zone), {layer, area}, filling, origin});
    });
}

}  // namespace weft::pcb::kicad
