#include <algorithm>
#include <cmath>

#include "io/error.h"
#include "io/kicad/board/items.h"
#include "io/kicad/board/texts.h"
#include "io/kicad/board/variables.h"

namespace weft::pcb::kicad {
namespace {

using Figures = std::vector<Figure>;

/// KiCad saves the outlines of a text in a font of the user's, in the board's coordinates.
Figures cached_outlines(const Reading& reading, const Node& text, Nanometres margin) {
    Figures figures;
    for (const Node* polygon : text.one("render_cache").all("polygon"))
        if (Line corners = read_corners(reading, *polygon); !corners.empty())
            figures.push_back(specctra::polygon(std::move(corners), margin));
    return figures;
}

Box box_round(const std::vector<Box>& boxes) {
    Box all = boxes[0];
    for (const Box& box : boxes) all = joined(all, box);
    return all;
}

Figures placed(const Reading& reading, const Node& item, const Owner& owner, const std::vector<Box>& boxes,
               Nanometres radius) {
    const Placement place = placement_of_text(reading, item, owner);
    Figures figures;
    for (const Box& box : boxes) figures.push_back(place(specctra::polygon(rectangle(box), radius)));
    return figures;
}

Figures cover_text(const Reading& reading, const Node& item, const Owner& owner) {
    const Node& effects = item.one("effects");
    const std::string text = shown_text(reading, item, owner);
    if (text.empty()) return {};
    const Lettering lettering = read_lettering(reading, effects);
    const bool is_knockout = has_flag(item.one("layer"), "knockout");
    if (Figures outlines = cached_outlines(reading, item, 0); !outlines.empty() && !is_knockout) return outlines;

    std::vector<Box> boxes = boxes_round(text, lettering);
    if (is_knockout && !boxes.empty()) boxes = {box_round(boxes).grown(lettering.thickness + lettering.size.y / 4)};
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

/// With its caption below it, and its margins if it is knocked out.
Figures cover_barcode(const Reading& reading, const Node& item, const Owner& owner) {
    const Node& size = reading.child(item, "size");
    const Vec half{reading.size(size, 0) / 2, reading.size(size, 1) / 2};
    Box box{Vec{} - half, half};
    if (!has_flag(item, "hide")) {
        const Nanometres height = reading.size_or(item.one("text_height"), default_text_size);
        const std::string caption = with_variables(reading, item, owner, std::string(first_word(item.one("text"))));
        for (const Box& letter : boxes_round(caption, {.size = {height, height}, .anchor_down = 0}))
            for (const Vec corner : {letter.grown(height / 2).low, letter.grown(height / 2).high})
                box = box.including(corner - Vec{0, half.y + millimetre});
    }
    if (const Node& margins = item.one("margins"); has_flag(item, "knockout"))
        box = box.grown(std::max({std::min(half.x, half.y) / 5 + millimetre / 10,
                                  margins ? reading.size(margins, 0) : 0, margins ? reading.size(margins, 1) : 0}));
    // Even in a footprint, its place is given in the board's coordinates.
    return {Placement(reading.point(item, "at"), reading.degrees(item), false)(specctra::polygon(rectangle(box), 0))};
}

}  // namespace

std::vector<Figure> frame_text(const Reading& reading, const Node& item, const Owner& owner) {
    const std::string text = item.is("gr_text", "fp_text", "property") ? shown_text(reading, item, owner) : "";
    if (text.empty()) return {};
    const Lettering lettering = read_lettering(reading, item.one("effects"));
    if (const Figures outlines = cached_outlines(reading, item, 0); !outlines.empty()) {
        const double degrees = reading.degrees(item);
        std::vector<Box> corners;
        for (const Figure& outline : outlines) corners.push_back(Placement({}, -degrees, false)(outline).box());
        return {Placement({}, degrees, false)(specctra::polygon(rectangle(box_round(corners)), 0))};
    }
    const std::vector<Box> boxes = boxes_round(text, lettering);
    if (boxes.empty()) return {};
    return placed(reading, item, owner, {box_round(boxes).grown(lettering.thickness / 2)}, 0);
}

std::vector<Figure> cover_annotation(const Reading& reading, const Node& item, const Owner& owner) {
    if (item.is("gr_text", "fp_text", "property")) return cover_text(reading, item, owner);
    if (item.is("gr_text_box", "fp_text_box")) return cover_text_box(reading, item, owner);
    if (item.is("dimension")) return cover_dimension(reading, item, owner);
    if (item.is("barcode")) return cover_barcode(reading, item, owner);
    if (item.is("target")) {
        const Nanometres half = reading.size(reading.child(item, "size")) / 2;
        const Vec at = reading.point(item, "at");
        return {specctra::polygon(rectangle(Box{at, at}.grown(half)), reading.size_or(item.one("width"), 0) / 2)};
    }
    Figures figures;
    for (const Node& cell : item.one("cells").children)
        for (Figure& figure : cover_text_box(reading, cell, owner)) figures.push_back(std::move(figure));
    if (figures.empty() && !item.is("image", "generated", "point"))
        reading.cannot_model(item,
                             in_quotes(item.tag) + " lies on a copper or mask layer, and Weft does not know its shape");
    return figures;
}

}  // namespace weft::pcb::kicad
