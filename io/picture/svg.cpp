#include <fmt/format.h>

#include <array>
#include <iterator>

#include "io/picture/picture.h"
#include "io/text/encoding.h"

namespace weft::picture {
namespace {

/// Appends the element's start, left open, and returns its name.
std::string_view open_figure(std::string& svg, const Style& style, std::span<const Vec> points) {
    const auto out = std::back_inserter(svg);
    const Vec first = points.front();
    if (style.shape == Shape::disc) {
        fmt::format_to(out, R"(<circle cx="{}" cy="{}" r="{:.4g}")", first.x, first.y, style.size / 2);
        return "circle";
    }
    if (style.shape == Shape::box) {
        fmt::format_to(out, R"(<rect x="{}" y="{}" width="{:.5g}" height="{:.5g}")", first.x, first.y,
                       points.back().x - first.x, points.back().y - first.y);
        return "rect";
    }
    svg += "<path d=\"M";
    for (const Vec point : points) fmt::format_to(out, "{} {} ", point.x, point.y);
    svg.back() = '"';
    return "path";
}

void append_group(std::string& svg, const Group& group) {
    if (group.figures().empty()) return;
    const auto out = std::back_inserter(svg);
    const Style& style = group.style();
    fmt::format_to(out, R"(<g class="{}")", as_xml_text(group.name()));
    if (style.shape == Shape::line)
        fmt::format_to(out, R"( fill="none" stroke="#{:06x}" stroke-width="{:.4g}")", style.colour, style.size);
    else
        fmt::format_to(out, R"( fill="#{:06x}")", style.colour);
    if (style.shape == Shape::polygon) svg += R"( fill-rule="evenodd")";
    if (style.opacity < 1) fmt::format_to(out, R"( opacity="{}")", style.opacity);
    svg += ">\n";
    for (const Group::Figure& figure : group.figures()) {
        const std::string_view element = open_figure(svg, style, group.points_of(figure));
        if (figure.label.empty())
            svg += "/>\n";
        else
            fmt::format_to(out, "><title>{}</title></{}>\n", as_xml_text(figure.label), element);
    }
    svg += "</g>\n";
}

void append_picture(std::string& svg, const Picture& picture) {
    if (picture.frame) {
        const auto [low, high] = *picture.frame;
        svg += fmt::format("<svg x=\"{0}\" y=\"{1}\" width=\"{2}\" height=\"{3}\" viewBox=\"{0} {1} {2} {3}\">\n",
                           low.x, low.y, high.x - low.x, high.y - low.y);
    }
    svg += fmt::format("<g transform=\"translate({} {}) scale({})\">\n", picture.view.offset.x, picture.view.offset.y,
                       picture.view.scale);
    for (const Group& group : picture.design) append_group(svg, group);
    svg += picture.frame ? "</g>\n</svg>\n" : "</g>\n";
    for (const Group& group : picture.furniture) append_group(svg, group);

    constexpr std::array<std::string_view, 3> anchors{"start", "middle", "end"};
    for (const Text& text : picture.texts)
        svg += fmt::format(
            "<text x=\"{:.1f}\" y=\"{:.1f}\" font-size=\"{:.1f}\" fill=\"#{:06x}\" text-anchor=\"{}\">{}</text>\n",
            text.at.x, text.at.y, text.size, text.colour, anchors[static_cast<std::size_t>(text.anchor)],
            as_xml_text(text.words));
    for (const Picture& panel : picture.panels) {
        svg += fmt::format("<g class=\"panel\" transform=\"translate({} {})\">\n", panel.corner.x, panel.corner.y);
        append_picture(svg, panel);
        svg += "</g>\n";
    }
}

}  // namespace

std::string to_svg(const Picture& picture) {
    std::string svg = fmt::format(
        R"svg(<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}"
     stroke-linecap="round" stroke-linejoin="round" font-family="DejaVu Sans, Verdana, sans-serif">
<rect width="{0}" height="{1}" fill="#{2:06x}"/>
)svg",
        picture.width, picture.height, picture.background);
    append_picture(svg, picture);
    svg += "</svg>\n";
    return svg;
}

}  // namespace weft::picture
