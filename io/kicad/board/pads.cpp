#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "geom/polygons.h"
#include "io/error.h"
#include "io/kicad/board/items.h"
#include "io/kicad/versions.h"

namespace weft::pcb::kicad {
namespace {

constexpr std::size_t most_copied_pads = 65'536;

Figure oval(Vec size) {
    const Nanometres radius = std::min(size.x, size.y) / 2;
    const Vec end{size.x / 2 - radius, size.y / 2 - radius};
    // A line even if it has no length, since a pour's spokes slant at a disc.
    return Figure::line(Vec{} - end, end, radius);
}

Figure rounded_rectangle(Vec size, Nanometres radius) {
    const Vec half{size.x / 2 - radius, size.y / 2 - radius};
    if (half.x <= 0 || half.y <= 0) return oval(size);
    return specctra::polygon(rectangle({Vec{} - half, half}), radius);
}

Figure trapezoid(Vec size, Vec delta) {
    const Vec half{size.x / 2, size.y / 2};
    const Vec slant{delta.x / 2, delta.y / 2};
    return specctra::polygon({{-half.x - slant.y, -half.y - slant.x},
                              {half.x + slant.y, -half.y + slant.x},
                              {half.x - slant.y, half.y - slant.x},
                              {-half.x + slant.y, half.y + slant.x}},
                             0);
}

/// Cuts the corners that `chamfer` names, and rounds the others.
Figure chamfered_rectangle(Vec size, Nanometres radius, Nanometres cut, const Node& chamfer) {
    constexpr std::array<std::string_view, 4> names{"top_right", "top_left", "bottom_left", "bottom_right"};
    Line corners;
    for (int k = 0; k < 4; ++k) {
        const Placement turned({}, 90.0 * k, false);
        const Vec half = k % 2 == 0 ? Vec{size.x / 2, size.y / 2} : Vec{size.y / 2, size.x / 2};
        const Line corner = has_flag(chamfer, names[k])
                                ? Line{half - Vec{0, cut}, half - Vec{cut, 0}}
                                : arc_from(half - Vec{0, radius}, half - Vec{radius, radius}, 90);
        for (const Vec at : corner) corners.push_back(turned(at));
    }
    return specctra::polygon(std::move(corners), 0);
}

Vec read_size(const Reading& reading, const Node& size) { return {reading.size(size, 0), reading.size(size, 1)}; }

Figure plain_shape(const Reading& reading, const Node& node, std::string_view shape, Vec margin) {
    const Vec own = read_size(reading, reading.child(node, "size"));
    const Vec size{std::max<Nanometres>(own.x + 2 * margin.x, 0), std::max<Nanometres>(own.y + 2 * margin.y, 0)};
    const auto share = [&](std::string_view tag, double otherwise) {
        const double ratio = node.one(tag) ? reading.source.number(node.one(tag), 0, "ratio") : otherwise;
        return std::llround(std::clamp(ratio, 0.0, 0.5) * static_cast<double>(std::min(size.x, size.y)));
    };
    if (shape == "circle") return Figure::disc({}, size.x / 2);
    if (shape == "oval") return oval(size);
    if (shape == "trapezoid") {
        const Node& delta = node.one("rect_delta");
        return trapezoid(size, delta ? Vec{reading.length(delta, 0), reading.length(delta, 1)} : Vec{});
    }
    if (shape != "rect" && shape != "roundrect") reading.source.fail(node, "unknown pad shape " + in_quotes(shape));
    const Nanometres radius = shape == "rect" ? std::max<Nanometres>(margin.x, 0) : share("roundrect_rratio", 0.25);
    const Node& chamfer = node.one("chamfer");
    return chamfer.words.empty() ? rounded_rectangle(size, radius)
                                 : chamfered_rectangle(size, radius, share("chamfer_ratio", 0.2), chamfer);
}

std::vector<Figure> with_margin(const std::vector<Figure>& figures, Nanometres margin) {
    Polygons all;
    for (const Figure& figure : figures) append(all, polygons_of(figure));
    return parts_of(grown(without(all, {}), margin));
}

/// Empty if there is no hole.
Vec drill_size(const Reading& reading, const Node& pad) {
    const Node& drill = pad.one("drill");
    const std::size_t first = first_word(drill) == "oval" ? 1 : 0;
    if (drill.words.size() <= first || pad.words[1].text == "smd" || pad.words[1].text == "connect") return {};
    const Nanometres across = reading.size(drill, first);
    return {across, first == 1 && drill.words.size() > 2 ? reading.size(drill, 2) : across};
}

std::optional<Nanometres> positive(std::optional<Nanometres> length) { return length > 0 ? length : std::nullopt; }

SpokePlan read_spoke_plan(const Reading& reading, const Node& node, const Placement& place, int layer) {
    const Node& own = reading.shape_on(node, layer);
    const std::string_view shape = own.one("shape") ? first_word(own.one("shape")) : node.words[2].text;
    const Vec size = read_size(reading, reading.child(own, "size"));
    const Node& shift = (&own == &node ? node.one("drill") : own).one("offset");
    const Vec offset = shift ? reading.point(shift) : Vec{};
    SpokePlan plan{place(offset), {}, shape == "circle" ? size.x : std::min(size.x, size.y)};
    for (const Figure& figure : pad_shapes(reading, node, layer))
        plan.reach = plan.reach.including(figure.box().low - offset).including(figure.box().high - offset);
    plan.is_round = shape == "circle" || (shape == "oval" && size.x == size.y);
    const bool has_round_anchor =
        shape == "custom" && own.one("options").setting("anchor") != "rect" && reading.version() > version::kicad_6;
    const Node& angle = node.one("thermal_bridge_angle");
    plan.degrees = angle                                   ? std::fmod(reading.source.number(angle, 0, "angle"), 360)
                   : shape == "circle" || has_round_anchor ? 45
                                                           : 90;
    if (shape == "custom")
        for (const Node* line : own.one("primitives").all("gr_vector"))
            plan.templates.push_back(
                {place(offset + reading.point(*line, "start")), place(offset + reading.point(*line, "end"))});
    return plan;
}

bool has_ring(const Node& pad) {
    return std::ranges::any_of(pad.one("primitives").children, [](const Node& each) { return each.is("gr_circle"); });
}

bool is_drilled_away(const Figure& copper, Vec drill) {
    const Box box = copper.box();
    return !copper.filled && box.low == Vec{} - box.high && 2 * box.high.x <= drill.x && 2 * box.high.y <= drill.y;
}

/// A pad on the mask alone is an opening of just its own size.
void add_openings(Reading& reading, const Node& node, const Pad& pad, Vec drill) {
    const Placement place(pad.at, pad.degrees, false);
    for_each_layer(pad.exposure.sides & ~layers_of(pad.figures), [&](int side) {
        const bool is_of_hole = drill != Vec{} && reading.layers_of(node) != 0;
        MaskOpening opening{side, {}, is_of_hole ? pad.exposure.margin : 0, pad.origin, is_of_hole};
        for (const Figure& figure : pad_shapes(reading, node, side)) {
            reading.source.count(node, figure);
            if (is_of_hole || drill == Vec{} || drill.x != drill.y || !is_drilled_away(figure, drill))
                opening.figures.push_back(place(figure));
        }
        if (!opening.figures.empty()) reading.board.mask_openings.push_back(std::move(opening));
    });
}

/// Nothing joins the layers of a pad that has no hole, although KiCad takes them as joined.
void add_on_each_layer(Reading& reading, const Node& node, Pad pad) {
    std::vector<Pad>& pads = reading.board.pads;
    int layer = any_layer;
    for (LayerFigure& each : std::exchange(pad.figures, {})) {
        if (each.layer != layer) {
            if (layer != any_layer && ++reading.copied_pads > most_copied_pads)
                reading.source.fail(
                    node, fmt::format("more than {} further layers of pads without a hole", most_copied_pads));
            layer = each.layer;
            pads.push_back(pad);
        }
        pads.back().figures.push_back(std::move(each));
    }
}

}  // namespace

std::vector<Figure> pad_shapes(const Reading& reading, const Node& pad, int layer, Vec margin) {
    const Node& node = reading.shape_on(pad, layer);
    const std::string_view shape =
        node.one("shape") ? first_word(node.one("shape")) : reading.source.word(pad, 2, "shape").text;
    const std::string_view anchor = node.one("options").setting("anchor") == "rect" ? "rect" : "circle";
    const bool is_plain = shape != "custom" && shape != "trapezoid" && node.one("chamfer").words.empty();
    std::vector<Figure> figures{
        plain_shape(reading, node, shape == "custom" ? anchor : shape, is_plain ? margin : Vec{})};
    if (shape == "custom")
        for (const Node& primitive : node.one("primitives").children)
            if (const std::optional<Drawing> drawing = read_drawing(reading, primitive))
                figures.push_back(drawing->figure());
    if (!is_plain && margin != Vec{}) figures = with_margin(figures, margin.x);
    if (const Node& offset = (&node == &pad ? pad.one("drill") : node).one("offset"))
        for (Figure& figure : figures) figure = figure.moved(reading.point(offset));
    return figures;
}

/// Older files write 0 for none.
std::optional<Nanometres> local_length(const Reading& reading, const Node& pad, const Node& footprint,
                                       std::string_view tag) {
    for (const Node* node : {&pad.one(tag), &footprint.one(tag)})
        if (*node && (reading.length(*node) != 0 || reading.version() >= version::zero_overrides))
            return reading.length(*node);
    return std::nullopt;
}

std::optional<PourContact> read_contact(const Node& item) {
    const std::string code = item.setting("zone_connect");
    if (code.size() != 1 || code[0] < '0' || code[0] > '3') return std::nullopt;
    return static_cast<PourContact>(code[0] - '0');
}

Exposure read_exposure(const Reading& reading, const Node& item, const Node& owner) {
    return {reading.mask_sides_of(item),
            local_length(reading, item, item.is("pad") ? owner : item, "solder_mask_margin")};
}

void read_pad(Reading& reading, const Node& node, const Owner& footprint) {
    const bool is_plated = reading.source.word(node, 1, "type").text != "np_thru_hole";
    Pad pad;
    pad.part = footprint.reference;
    pad.name = fmt::format("{}-{}", pad.part, first_word(node));
    pad.net = is_plated ? reading.net_of(node) : no_net;
    pad.at = footprint.place(reading.point(node, "at"));
    pad.degrees = reading.degrees(node);  // includes the footprint's
    pad.origin = reading.enter(node, ItemType::pad, footprint.part);
    reading.book.entries.back().number = first_word(node);
    reading.book.entries.back().die_length = node.one("die_length") ? reading.length(node.one("die_length")) : 0;
    pad.clearance = positive(local_length(reading, node, footprint.node, "clearance"));
    pad.contact = read_contact(node);
    pad.thermal_gap = positive(local_length(reading, node, node, "thermal_gap"));
    pad.spoke_width = positive(
        local_length(reading, node, node, node.one("thermal_width") ? "thermal_width" : "thermal_bridge_width"));
    pad.exposure = read_exposure(reading, node, footprint.node);
    pad.is_castellated = node.setting("property") == "pad_prop_castellated";
    pad.is_free = node.setting("pintype") == "free" && pad.net != no_net &&
                  reading.board.nets[index(pad.net)].name.find("unconnected-(") != std::string::npos;
    pad.joins_by_outline = has_ring(node);
    pad.pours_avoid_hull = node.one("options").setting("clearance") == "convexhull";

    const Placement place(pad.at, pad.degrees, false);
    const Vec drill = drill_size(reading, node);
    pad.kind = drill == Vec{} ? Copper::smd : Copper::pin;
    // A plated hole has its land on every layer, whichever the file lists.
    const LayerSet layers = is_plated && drill != Vec{} ? reading.all_layers() : reading.layers_of(node);
    for_each_layer(layers, [&](int layer) {
        for (const Figure& figure : pad_shapes(reading, node, layer)) {
            if (!is_plated && is_drilled_away(figure, drill)) continue;
            reading.source.count(node, figure);
            const Nanometres side = specctra::narrow_side(figure);
            pad.narrow_side = pad.figures.empty() ? side : std::min(pad.narrow_side, side);
            pad.figures.push_back({layer, place(figure)});
        }
    });

    add_openings(reading, node, pad, drill);
    pad.exposure.sides &= layers_of(pad.figures);
    if (!pad.figures.empty()) pad.spokes = read_spoke_plan(reading, node, place, pad.figures[0].layer);

    if (drill.x > 0 && drill.y > 0) {
        const Figure slot = place(oval(drill));
        const Hole hole{slot.rings[0].front(), slot.rings[0].back(), std::min(drill.x, drill.y),
                        pad.clearance.value_or(0), pad.origin};
        if (is_plated) {
            pad.hole = hole;
            pad.lands = read_lands(reading, node, layers);
        } else {
            reading.board.bare_holes.push_back(hole);
        }
    }
    if (pad.kind == Copper::smd)
        add_on_each_layer(reading, node, std::move(pad));
    else if (!pad.figures.empty())
        reading.board.pads.push_back(std::move(pad));
}

}  // namespace weft::pcb::kicad
