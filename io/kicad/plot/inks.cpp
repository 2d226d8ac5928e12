#include "io/kicad/plot/inks.h"

#include <cmath>
#include <numbers>

#include "geom/polygons.h"
#include "geom/segment.h"
#include "io/error.h"
#include "io/kicad/board/texts.h"
#include "io/kicad/board/variables.h"

namespace weft::pcb::kicad {
namespace {

using Inks = std::vector<Figure>;

/// In degrees, between an arrow's barb and its shaft.
constexpr double barb_angle = 27.5;
constexpr std::size_t most_dashes = 100'000;

void add_inks(Inks& all, const Inks& more, const Placement& place = {{}, 0, false}) {
    for (const Figure& figure : more) all.push_back(place(figure));
}

/// The lengths of its dashes and gaps in turn, in widths of the line; none if it is solid.
std::vector<double> dash_pattern(const Node& item) {
    constexpr double dash = 11;
    constexpr double dot = 0.2;
    constexpr double gap = 4;
    const std::string type = item.one("stroke").setting("type");
    if (type == "dash") return {dash, gap};
    if (type == "dot") return {dot, gap};
    if (type == "dash_dot") return {dash, gap, dot, gap};
    if (type == "dash_dot_dot") return {dash, gap, dot, gap, dot, gap};
    return {};
}

Inks drawn_inks(const Reading& reading, const Node& item, const Drawing& drawing) {
    const std::vector<double> pattern = dash_pattern(item);
    const std::string fill = item.setting("fill");
    if (fill.ends_with("hatch"))
        reading.source.warn(item, "the hatching of this shape is left out of the factory files");
    const bool is_filled = drawing.is_filled && !fill.ends_with("hatch");
    if (pattern.empty() || drawing.width == 0) return {Drawing{drawing.line, drawing.width, is_filled}.figure()};
    Inks inks;
    if (is_filled) inks.push_back(Drawing{drawing.line, 0, true}.figure());
    const bool is_curve = !item.tag.ends_with("rect") && !item.tag.ends_with("poly");
    std::size_t step = 0;
    double used = 0;
    for (const Segment& line : segments_through(drawing.line)) {
        if (!is_curve) used = static_cast<double>(step = 0);
        for (double at = 0; at < line.length() && inks.size() < most_dashes;) {
            const double left = pattern[step % pattern.size()] * static_cast<double>(drawing.width) - used;
            const double end = std::min(at + left, line.length());
            if (step % 2 == 0)
                inks.push_back(
                    Figure::line(line.at(at / line.length()), line.at(end / line.length()), drawing.width / 2));
            const bool is_done = at + left <= line.length();
            used = is_done ? 0 : used + end - at;
            step += is_done ? 1 : 0;
            at = end;
        }
    }
    return inks;
}

/// KiCad saves the outlines of a text in a font of the user's, in the board's coordinates.
Inks saved_letters(const Reading& reading, const Node& item) {
    Inks inks;
    for (const Node* polygon : item.one("render_cache").all("polygon")) {
        Figure letter{{}, true, 0};
        for (const Node* ring : polygon->all("pts")) {
            Line corners;
            for (const Node* corner : ring->all("xy")) corners.push_back(reading.point(*corner));
            if (corners.size() > 2) letter.rings.push_back(std::move(corners));
        }
        if (!letter.rings.empty()) inks.push_back(std::move(letter));
    }
    return inks;
}

/// With the anchor at the origin.
Inks stroked_letters(const Reading& reading, const Node& item, const std::string& text, const Lettering& lettering) {
    Inks inks;
    const bool lacks_a_variable = has_stand_in(text);
    for (const Letter& letter : set_text(text, lettering)) {
        if (!letter.is_known || lacks_a_variable) {
            reading.source.warn(item, "the text " + in_quotes(item.words[text_position(item)].text) +
                                          " is left out of the factory files, as only KiCad knows its letters");
            return {};
        }
        for (const Line& stroke : letter.strokes) inks.push_back({{stroke}, false, lettering.thickness / 2});
    }
    return inks;
}

Inks knocked_out(const Figure& ground, const Inks& letters) {
    Polygons cut;
    for (const Figure& figure : letters) append(cut, polygons_of(figure));
    return parts_of(without(polygons_of(ground), cut));
}

Inks text_inks(const Reading& reading, const Node& item, const Owner& owner) {
    const std::string text = shown_text(reading, item, owner);
    if (text.empty()) return {};
    const Lettering lettering = read_lettering(reading, item.one("effects"));
    Inks inks = saved_letters(reading, item);
    if (inks.empty())
        add_inks(inks, stroked_letters(reading, item, text, lettering), placement_of_text(reading, item, owner));
    if (inks.empty() || !has_flag(item.one("layer"), "knockout")) return inks;
    const Placement upright({}, -reading.degrees(item), false);
    Box box = upright(inks[0]).box();
    for (const Figure& figure : inks) box = joined(box, upright(figure).box());
    box = box.grown(std::max(lettering.thickness / 2, lettering.size.y / 9));
    return knocked_out(Placement({}, reading.degrees(item), false)(specctra::polygon(rectangle(box), 0)), inks);
}

Inks text_box_inks(const Reading& reading, const Node& item, const Owner& owner, const Node& frame) {
    Line corners = item.one("pts") ? read_corners(reading, item)
                                   : rectangle({reading.point(item, "start"), reading.point(item, "end")});
    if (corners.size() != 4 || item.words.empty()) return {};
    const double degrees = item.one("angle") ? reading.source.number(item.one("angle"), 0, "angle") : 0;
    const Box box = Placement({}, -degrees, false)(Figure{{corners}}).box();
    const Lettering lettering = read_lettering(reading, item.one("effects"));
    const Nanometres width = reading.size_or(frame.one("stroke").one("width"), 0);
    const auto margin = [&](std::size_t side) {
        return item.one("margins") ? reading.length(item.one("margins"), side) : width / 2 + 3 * lettering.size.y / 4;
    };
    const Box room{box.low + Vec{margin(0), margin(3)}, box.high - Vec{margin(2), margin(1)}};
    const bool is_mirrored = has_flag(item.one("effects").one("justify"), "mirror");
    const Vec anchor{
        Segment{room.low, room.high}.at(is_mirrored ? 1 - lettering.anchor_along : lettering.anchor_along).x,
        Segment{room.high, room.low}.at(lettering.anchor_down).y};
    Inks inks = saved_letters(reading, item);
    if (inks.empty()) {
        const std::string text = wrapped(shown_text(reading, item, owner), lettering, room.high.x - room.low.x);
        for (const Figure& figure : stroked_letters(reading, item, text, lettering))
            inks.push_back(owner.place(Placement(rotated(anchor, degrees), degrees, is_mirrored)(figure)));
    }
    if (has_flag(item, "knockout")) inks = knocked_out(owner.place(specctra::polygon(corners, 0)), inks);
    corners.push_back(corners[0]);
    if (width > 0 && item.setting("border") != "no")
        add_inks(inks, drawn_inks(reading, frame, {corners, width}), owner.place);
    return inks;
}

Inks dimension_inks(const Reading& reading, const Node& item, const Owner& owner) {
    Inks inks = item.one("gr_text") ? text_inks(reading, item.one("gr_text"), owner) : Inks{};
    const Node& style = item.one("style");
    const Nanometres radius =
        reading.size_or(style ? style.one("thickness") : item.one("width"), default_line_width) / 2;
    for (const Node& part : item.children)
        if (Line line = part.one("pts") ? read_corners(reading, part) : Line{}; !line.empty())
            inks.push_back({{std::move(line)}, false, radius});
    const Line line = item.one("pts") ? dimension_lines(reading, item) : Line{};
    if (line.size() < 2) return inks;
    inks.push_back({{line}, false, radius});
    const auto add_arrow = [&](Vec tip, Vec tail) {
        const Segment shaft{tip, tail};
        if (tip == tail) return;
        const Vec barb =
            shaft.at(static_cast<double>(reading.size_or(style.one("arrow_length"), default_arrow_length)) /
                     shaft.length()) -
            tip;
        inks.push_back({{{tip + rotated(barb, barb_angle), tip, tip + rotated(barb, -barb_angle)}}, false, radius});
    };
    if (line.size() == 4) add_arrow(line[2], line[1]);
    line.size() == 4 ? add_arrow(line[1], line[2]) : add_arrow(line[0], line[1]);
    return inks;
}

Inks target_inks(const Reading& reading, const Node& item) {
    const Nanometres size = reading.size(reading.child(item, "size"));
    const Nanometres radius = reading.size_or(item.one("width"), 0) / 2;
    const bool is_slanted = first_word(item) == "x";
    const Vec at = reading.point(item, "at");
    const Vec arm{size / 2, is_slanted ? size / 2 : 0};
    const Vec across{-arm.y, arm.x};
    return {Figure::line(at - arm, at + arm, radius),
            Figure::line(at - across, at + across, radius),
            {{arc_from(at + Vec{size / (is_slanted ? 2 : 3), 0}, at, 360)}, false, radius}};
}

}  // namespace

std::vector<Figure> ink_of(const Reading& reading, const Node& item, const Owner& owner) {
    Inks inks;
    if (const std::optional<Drawing> drawing = read_drawing(reading, item))
        add_inks(inks, drawn_inks(reading, item, *drawing), owner.place);
    if (item.is("gr_text", "fp_text", "property")) return text_inks(reading, item, owner);
    if (item.is("gr_text_box", "fp_text_box")) return text_box_inks(reading, item, owner, item);
    if (item.is("dimension")) return dimension_inks(reading, item, owner);
    if (item.is("target")) return target_inks(reading, item);
    if (item.is("barcode"))
        reading.source.warn(item, "the barcode is left out of the factory files, as only KiCad knows its pattern");
    for (const Node& cell : item.one("cells").children)
        add_inks(inks, text_box_inks(reading, cell, owner, item.one("separators")));
    return inks;
}

}  // namespace weft::pcb::kicad
