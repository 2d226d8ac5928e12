#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "io/error.h"
#include "io/kicad/items.h"
#include "io/kicad/lettering.h"
#include "io/kicad/versions.h"

namespace weft::pcb::kicad {
namespace {

using Figures = std::vector<Figure>;
constexpr Nanometres default_text_size = 1'524'000;
constexpr Nanometres default_line_width = 200'000;
constexpr Nanometres default_arrow_length = 1'270'000;
/// Each word becomes a shape.
constexpr std::size_t most_text_bytes = 65536;

std::string expanded(std::string text, const Owner& owner) {
    const auto replace = [&](std::string_view variable, const std::string& value) {
        if (const std::size_t at = text.find(variable); at != std::string::npos && !value.empty())
            text.replace(at, variable.size(), value);
    };
    for (const std::string_view variable : {"${REFERENCE}", "%R"}) replace(variable, owner.reference);
    for (const std::string_view variable : {"${VALUE}", "%V"}) replace(variable, owner.value);
    // KiCad closes a brace that is left open. With a pair more, the last line is given room to spare.
    if (std::count(text.begin(), text.end(), '{') > std::count(text.begin(), text.end(), '}')) text += "{}";
    return text;
}

Lettering read_lettering(const Reading& reading, const Node& effects) {
    const Node& font = effects.one("font");
    const Node& justify = effects.one("justify");
    Lettering lettering;
    const Node& size = font.one("size");
    lettering.size =
        size ? Vec{reading.size(size, 1), reading.size(size, 0)} : Vec{default_text_size, default_text_size};
    lettering.thickness = reading.size_or(font.one("thickness"), 0);
    if (lettering.thickness <= 1) lettering.thickness = lettering.size.x / (has_flag(font, "bold") ? 5 : 6);
    lettering.anchor_along = has_flag(justify, "left") ? 0 : has_flag(justify, "right") ? 1 : 0.5;
    lettering.anchor_down = has_flag(justify, "top") ? 0 : has_flag(justify, "bottom") ? 1 : 0.5;
    if (const Node& spacing = font.one("line_spacing"))
        lettering.line_spacing = std::clamp(reading.source.number(spacing, 0, "spacing"), 0.0, 100.0);
    lettering.is_italic = has_flag(font, "italic");
    lettering.is_stroke_font = !font.one("face");
    lettering.is_later_version = reading.version() > version::kicad_6;
    return lettering;
}

/// KiCad saves the outlines of a text in a font of the user's, in the board's coordinates.
Figures cached_outlines(const Reading& reading, const Node& text, Nanometres margin) {
    Figures figures;
    for (const Node* polygon : text.one("render_cache").all("polygon"))
        if (Line corners = read_corners(reading, *polygon); !corners.empty())
            figures.push_back(specctra::polygon(std::move(corners), margin));
    return figures;
}

/// Empty if it is hidden.
std::string shown_text(const Reading& reading, const Node& item, const Owner& owner) {
    const std::string text(reading.source.word(item, text_position(item), "text").text);
    if (text.size() > most_text_bytes)
        reading.source.fail(item, fmt::format("a copper text is longer than the limit of {} bytes", most_text_bytes));
    const bool is_hidden = has_flag(item.one("effects"), "hide") || (text != "hide" && has_flag(item, "hide"));
    return is_hidden ? "" : expanded(text, owner);
}

Figures placed(const Reading& reading, const Node& item, const Owner& owner, const std::vector<Box>& boxes,
               Nanometres radius) {
    const bool is_on_board = item.is("gr_text");
    // A footprint's text may be turned upright, and versions differ in when.
    const double degrees = std::fmod(reading.degrees(item) + 360, 360);
    const bool may_turn =
        !is_on_board && degrees > 90 && !has_flag(item, "unlocked") && !has_flag(item.one("at"), "unlocked");
    const Vec at = (is_on_board ? Placement({}, 0, false) : owner.place)(reading.point(item, "at"));
    Figures figures;
    for (int turns = 0; turns <= (may_turn ? 1 : 0); ++turns) {
        const Placement place(at, degrees + 180 * turns, has_flag(item.one("effects").one("justify"), "mirror"));
        for (const Box& box : boxes) figures.push_back(place(specctra::polygon(rectangle(box), radius)));
    }
    return figures;
}

Figures cover_text(const Reading& reading, const Node& item, const Owner& owner) {
    const Node& effects = item.one("effects");
    const std::string text = shown_text(reading, item, owner);
    if (text.empty()) return {};
    const Lettering lettering = read_lettering(reading, effects);
    const bool is_knockout = has_flag(item.one("layer"), "knockout");
    if (Figures outlines = cached_outlines(reading, item, 0); !outlines.empty() && !is_knockout) return outlines;
    if (text.find("${") != std::string::npos)
        reading.source.warn(item, "the copper text " + in_quotes(text) + " is measured without filling in variables");

    std::vector<Box> boxes = boxes_round(text, lettering);
    if (is_knockout && !boxes.empty()) {
        Box all = boxes[0];
        for (const Box& box : boxes) all = all.including(box.low).including(box.high);
        boxes = {all.grown(lettering.thickness + lettering.size.y / 4)};
    }
    return placed(reading, item, owner, boxes, (lettering.thickness + 1) / 2);
}

/// How far the lines of a text may reach beyond their box, which does not clip them.
Nanometres overflow(const Reading& reading, const Node& item, const Owner& owner, const Line& corners) {
    if (item.words.empty() || corners.size() != 4) return 0;
    const auto side = [&](std::size_t k) {
        const Vec step = corners[k + 1] - corners[k];
        return std::llround(std::hypot(step.x, step.y));
    };
    const Node& angle = item.one("angle");
    const bool is_upright = item.one("pts") || !angle || std::fmod(reading.source.number(angle, 0, "angle"), 180) == 0;
    const Nanometres height = wrapped_height(shown_text(reading, item, owner),
                                             read_lettering(reading, item.one("effects")), side(is_upright ? 0 : 1));
    return std::max<Nanometres>(height - side(is_upright ? 1 : 0), 0);
}

Figures cover_text_box(const Reading& reading, const Node& item, const Owner& owner) {
    Line corners = item.one("pts") ? read_corners(reading, item)
                                   : rectangle({reading.point(item, "start"), reading.point(item, "end")});
    if (corners.empty()) return {};
    const Nanometres width = reading.size_or(item.one("stroke").one("width"), default_line_width);
    Figures figures = cached_outlines(reading, item, 0);
    const Nanometres margin = (width + 1) / 2 + (figures.empty() ? overflow(reading, item, owner, corners) : 0);
    figures.push_back(owner.place(specctra::polygon(std::move(corners), margin)));
    return figures;
}

/// From KiCad 6 on, a dimension gives only the points that it measures, and how far from them its bar is.
Line dimension_lines(const Reading& reading, const Node& item) {
    Line ends = read_corners(reading, item);
    if (ends.size() != 2 || !item.one("height")) return ends;
    const Nanometres height = reading.length(item.one("height"));
    const Vec from = ends[0], to = ends[1];
    if (item.setting("type") == "orthogonal")
        return item.setting("orientation") == "1" ? Line{from, {from.x + height, from.y}, {from.x + height, to.y}, to}
                                                  : Line{from, {from.x, from.y - height}, {to.x, from.y - height}, to};
    const double along = std::atan2(to.y - from.y, to.x - from.x) * 180 / std::numbers::pi;
    const Vec aside = Placement({}, along, false)(Vec{0, -height});
    return {from, from + aside, to + aside, to};
}

Figures cover_dimension(const Reading& reading, const Node& item, const Owner& owner) {
    Figures figures = item.one("gr_text") ? cover_text(reading, item.one("gr_text"), owner) : Figures{};
    const auto add = [&](Line line, Nanometres radius) {
        if (!line.empty()) figures.push_back({{std::move(line)}, false, radius});
    };
    const Node& style = item.one("style");
    const Nanometres radius =
        reading.size_or(style ? style.one("thickness") : item.one("width"), default_line_width) / 2;
    for (const Node& part : item.children)
        if (part.one("pts")) add(read_corners(reading, part), radius);
    if (item.one("pts"))
        add(dimension_lines(reading, item),
            radius + reading.size_or(style.one("arrow_length"), default_arrow_length) / 2);
    return figures;
}

}  // namespace

std::vector<Figure> frame_text(const Reading& reading, const Node& item, const Owner& owner) {
    const std::string text = item.is("gr_text", "fp_text", "property") ? shown_text(reading, item, owner) : "";
    if (text.empty()) return {};
    return placed(reading, item, owner, {frame_round(text, read_lettering(reading, item.one("effects")))}, 0);
}

std::vector<Figure> cover_annotation(const Reading& reading, const Node& item, const Owner& owner) {
    if (item.is("gr_text", "fp_text", "property")) return cover_text(reading, item, owner);
    if (item.is("gr_text_box", "fp_text_box")) return cover_text_box(reading, item, owner);
    if (item.is("dimension")) return cover_dimension(reading, item, owner);
    if (item.is("target")) {
        const Nanometres half = reading.size(reading.child(item, "size")) / 2;
        const Vec at = reading.point(item, "at");
        return {specctra::polygon(rectangle(Box{at, at}.grown(half)), reading.size_or(item.one("width"), 0) / 2)};
    }
    Figures figures;
    for (const Node& cell : item.one("cells").children)
        for (Figure& figure : cover_text_box(reading, cell, owner)) figures.push_back(std::move(figure));
    if (figures.empty() && !item.is("image", "generated", "point"))
        reading.source.warn(item, in_quotes(item.tag) + " on a copper layer is not understood, and is ignored");
    return figures;
}

}  // namespace weft::pcb::kicad
