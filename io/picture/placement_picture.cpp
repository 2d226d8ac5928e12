#include "io/picture/placement_picture.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "io/picture/coat.h"
#include "io/picture/palette.h"

namespace weft::picture {
namespace {

using placing::Part;
using Kind = placing::Shape::Kind;

// Lengths in the drawing's units, of which the longer side of a layout has `panel_size`.
constexpr float panel_size = 100;
constexpr float profile_height = 14;
constexpr float profile_gap = 2;
constexpr float panel_gap = 6;
constexpr float most_stacked_height = 55;  ///< flatter layouts come out larger one above the other
// In thousandths of the picture's width.
constexpr float outline_size = 0.6F;
constexpr float caption_size = 12;
constexpr float header_size = 46;
constexpr float largest_name_size = 10;
constexpr float least_name_size = 4;

constexpr std::size_t cuts_per_panel = 400;
constexpr float part_opacity = 0.3F;
constexpr float pad_opacity = 0.55F;  ///< low enough for a name to be read over it
constexpr float link_opacity = 0.75F;
/// More connections are drawn thinner, so that they do not hide the parts.
constexpr float most_bold_links = 150;
constexpr float most_thinning = 5;
constexpr Colour link_colour = palette::bottleneck;
constexpr Colour profile_colour = palette::heat[5];

/// Its courtyards, or else a box round its drawings and copper, if it has any.
std::vector<pcb::Figure> outlines_of(const Part& part) {
    std::vector<pcb::Figure> courtyards;
    std::optional<pcb::Box> all;
    const auto cover = [&](const pcb::Box& box) { all = joined(all.value_or(box), box); };
    for (const placing::Shape& shape : part.shapes) {
        if (shape.kind == Kind::courtyard) courtyards.push_back(part.pose(shape.figure));
        cover(shape.figure.box());
    }
    if (!courtyards.empty()) return courtyards;
    for (const placing::Terminal& pin : part.pins)
        for (const pcb::Figure& figure : pin.copper) cover(figure.box());
    if (!all) return {};
    const auto [low, high] = *all;
    return {part.pose(pcb::Figure{{{low, {high.x, low.y}, high, {low.x, high.y}}}, true})};
}

pcb::Box box_of(const placing::Assembly& assembly) {
    pcb::Box box = assembly.area.box();
    for (const Part& part : assembly.parts) {
        for (const pcb::Figure& outline : outlines_of(part)) box = joined(box, outline.box());
        for (const placing::Terminal& pin : part.pins) box = box.including(part.pose(pin.at));
    }
    return box;
}

/// What is measured on a layout. Cuts are evenly spaced, from the left and from the top.
struct Measures {
    pcb::Box box;
    pcb::Nanometres length = 0;
    std::array<std::vector<int>, 2> crossings{};

    int peak(int axis) const { return *std::max_element(crossings[axis].begin(), crossings[axis].end()); }
};

/// Only the cuts through `box` are counted.
Measures measure(const Layout& layout, const pcb::Box& box, double unit) {
    Measures measures{box};
    const Projection in_cuts{{box.low.x, box.high.y}, unit * panel_size / cuts_per_panel};
    const auto cuts_before = [&](pcb::Vec at) {
        at = {std::clamp(at.x, box.low.x, box.high.x), std::clamp(at.y, box.low.y, box.high.y)};
        return std::array{std::lround(in_cuts(at).x), std::lround(in_cuts(at).y)};
    };
    for (const int axis : {0, 1}) measures.crossings[axis].resize(cuts_before({box.high.x, box.low.y})[axis] + 1);
    for (const auto& [from, to] : layout.links) {
        const pcb::Vec a = layout.assembly.place_of(from);
        const pcb::Vec b = layout.assembly.place_of(to);
        measures.length += std::abs(a.x - b.x) + std::abs(a.y - b.y);
        for (const int axis : {0, 1}) {
            ++measures.crossings[axis][std::min(cuts_before(a)[axis], cuts_before(b)[axis])];
            --measures.crossings[axis][std::max(cuts_before(a)[axis], cuts_before(b)[axis])];
        }
    }
    for (std::vector<int>& counts : measures.crossings) std::partial_sum(counts.begin(), counts.end(), counts.begin());
    return measures;
}

/// Paints layouts on a drawing whose extent is set. Its texts are in the drawing's units.
class Painter {
public:
    Painter(Drawing& drawing, std::int32_t width, int peak)
        : drawing_(drawing),
          thousandth_(static_cast<float>(width) / 1000 / pixels_per_unit(drawing.extent, width)),
          peak_(std::max(peak, 1)) {}

    std::vector<Text> texts;

    void paint(const Layout& layout, const Measures& measures, const Projection& projection) {
        projection_ = projection;
        paint_board(layout.assembly);
        paint_parts(layout.assembly, "back-parts", palette::layers[1], {false, placing::back});
        paint_parts(layout.assembly, "front-parts", palette::layers[0], {false, placing::front});
        paint_parts(layout.assembly, "fixed-parts", palette::faint_text, {true, placing::both_sides});
        const float crowding = std::max(1.0F, std::sqrt(static_cast<float>(layout.links.size()) / most_bold_links));
        Group& links = lines("connections", link_colour, link_opacity, 1 / std::min(crowding, most_thinning));
        for (const auto& [from, to] : layout.links)
            links.add({projection(layout.assembly.place_of(from)), projection(layout.assembly.place_of(to))},
                      layout.assembly.nets[index(layout.assembly.pin(from).net)].name);
        for (const int axis : {0, 1}) paint_profile(measures, axis);

        const Vec corner = projection({measures.box.low.x, measures.box.high.y});
        const std::string figures = fmt::format("length {:.1f} {} · fullest cuts: {} upright, {} level",
                                                static_cast<double>(measures.length) / layout.unit, layout.unit_name,
                                                measures.peak(0), measures.peak(1));
        const float room = projection.size(measures.box.high.x - measures.box.low.x) + profile_height;
        const auto caption = [&](const std::string& words, float rows_up, Colour colour) {
            const float size = caption_size * thousandth_;
            texts.push_back(
                {words, {corner.x, corner.y - rows_up * size}, std::min(size, size_to_fit(words, room)), colour});
        };
        caption(layout.name, 2, palette::text);
        caption(figures, 0.7F, palette::faint_text);
    }

    /// Over the profiles of the layout that was painted last.
    void outline_profiles(const Measures& earlier) {
        for (const int axis : {0, 1}) lines("earlier-profile", palette::faint_text).add(profile_line(earlier, axis));
    }

private:
    struct Choice {
        bool is_fixed;
        placing::Sides sides;
    };

    static float size_to_fit(std::string_view words, float room) {
        constexpr float sample_size = 100;
        return room * sample_size / std::max(text_width(words, sample_size), 1.0F);
    }

    Group& lines(std::string_view name, Colour colour, float opacity = 1, float weight = 1) {
        return drawing_.groups.emplace_back(name,
                                            Style{Shape::line, colour, weight * outline_size * thousandth_, opacity});
    }

    void trace(Group& group, const pcb::Figure& figure) const {
        for (const std::vector<pcb::Vec>& ring : figure.rings) {
            std::vector<Vec> points(ring.size());
            std::transform(ring.begin(), ring.end(), points.begin(), projection_);
            if (figure.filled) points.push_back(points.front());
            group.add(points);
        }
    }

    void paint_board(const placing::Assembly& assembly) {
        Coat laminate(projection_, "board", palette::laminate);
        laminate.add(assembly.area);
        laminate.paint_on(drawing_);
        Coat obstacles(projection_, "obstacles", palette::outline);
        const pcb::Box box = assembly.area.box();
        for (const placing::Shape& shape : assembly.obstacles)
            if (shape.figure.box().meets(box)) obstacles.add(shape.figure);
        obstacles.paint_on(drawing_);
        trace(lines("edge", palette::text), assembly.area);
    }

    void paint_parts(const placing::Assembly& assembly, const std::string& name, Colour colour, Choice choice) {
        Coat bodies(projection_, name, colour, part_opacity);
        Coat pads(projection_, "pads", colour, pad_opacity);
        Group& edges = lines("courtyards", colour);
        const pcb::Nanometres dot = std::llround(outline_size * thousandth_ * projection_.unit);
        for (const Part& part : assembly.parts) {
            const bool is_fixed = part.hold == placing::Hold::locked || part.hold == placing::Hold::wired;
            if (is_fixed != choice.is_fixed || (part.side & choice.sides) == 0) continue;
            const std::vector<pcb::Figure> outlines = outlines_of(part);
            for (const pcb::Figure& outline : outlines) {
                bodies.add(outline, part.name);
                trace(edges, outline);
            }
            for (const placing::Terminal& pin : part.pins) {
                for (const pcb::Figure& figure : pin.copper) pads.add(part.pose(figure));
                if (pin.copper.empty()) pads.add(pcb::Figure::disc(part.pose(pin.at), dot));
            }
            if (!outlines.empty()) write_name(part.name, outlines.back().box());
        }
        bodies.paint_on(drawing_);
        pads.paint_on(drawing_);
    }

    /// Unless it would be too small to read.
    void write_name(const std::string& name, const pcb::Box& box) {
        const Vec low = projection_(box.low);
        const Vec high = projection_(box.high);
        const float size =
            std::min({largest_name_size * thousandth_, low.y - high.y, size_to_fit(name, high.x - low.x)});
        if (!name.empty() && size >= least_name_size * thousandth_)
            texts.push_back({name,
                             {(low.x + high.x) / 2, (low.y + high.y) / 2 + 0.36F * size},
                             size,
                             palette::text,
                             Anchor::middle});
    }

    /// Below the layout for upright cuts, and to its right for level ones.
    Vec profile_point(const pcb::Box& box, int axis, std::size_t cut, int count) const {
        const Vec start = projection_({box.low.x, box.high.y});
        const Vec end = projection_({box.high.x, box.low.y});
        const float along = static_cast<float>(cut) * panel_size / cuts_per_panel;
        const float out =
            profile_gap + profile_height * static_cast<float>(std::min(count, peak_)) / static_cast<float>(peak_);
        return axis == 0 ? Vec{start.x + along, end.y + out} : Vec{end.x + out, start.y + along};
    }

    std::vector<Vec> profile_line(const Measures& measures, int axis) const {
        const std::vector<int>& counts = measures.crossings[axis];
        std::vector<Vec> line{profile_point(measures.box, axis, 0, 0)};
        for (std::size_t cut = 0; cut < counts.size(); ++cut)
            if (const int last = cut == 0 ? 0 : counts[cut - 1]; counts[cut] != last)
                for (const int count : {last, counts[cut]})
                    line.push_back(profile_point(measures.box, axis, cut, count));
        line.push_back(profile_point(measures.box, axis, counts.size() - 1, 0));
        return line;
    }

    void paint_profile(const Measures& measures, int axis) {
        drawing_.groups.emplace_back("profile-ground", Style{Shape::box, palette::laminate})
            .add({profile_point(measures.box, axis, 0, 0),
                  profile_point(measures.box, axis, measures.crossings[axis].size() - 1, peak_)});
        drawing_.groups.emplace_back("profile", Style{Shape::polygon, profile_colour})
            .add(profile_line(measures, axis));
    }

    Drawing& drawing_;
    float thousandth_;
    int peak_;
    Projection projection_;
};

struct Panels {
    std::vector<Vec> corners;  ///< upper left, below the header
    Vec extent;
};

Panels arrange(const std::vector<Vec>& sizes, bool is_stacked, float header) {
    Panels panels;
    Vec pen{0, header};
    for (const Vec size : sizes) {
        panels.corners.push_back(pen);
        panels.extent = {std::max(panels.extent.x, pen.x + size.x), std::max(panels.extent.y, pen.y + size.y)};
        pen = is_stacked ? Vec{0, pen.y + size.y + profile_gap + header} : Vec{pen.x + size.x + panel_gap, header};
    }
    return panels;
}

std::string subtitle_of(std::span<const Layout> layouts, const std::vector<Measures>& measures) {
    const auto is_drawn = [](const Part& part) { return !outlines_of(part).empty(); };
    std::string text =
        fmt::format("parts: {} · connections: {}", std::ranges::count_if(layouts.back().assembly.parts, is_drawn),
                    layouts.back().links.size());
    if (layouts.size() > 1 && layouts.front().links.size() == layouts.back().links.size() &&
        measures.front().length > 0)
        text += fmt::format(" · change in length: {:+.1f}%",
                            100.0 * (measures.back().length - measures.front().length) / measures.front().length);
    return text;
}

}  // namespace

Picture placement_picture(std::span<const Layout> layouts, std::int32_t width) {
    std::vector<Measures> measures(layouts.size());
    pcb::Vec largest{1, 1};
    for (std::size_t k = 0; k < layouts.size(); ++k) {
        const pcb::Box box = measures[k].box = box_of(layouts[k].assembly);
        largest = {std::max(largest.x, box.high.x - box.low.x), std::max(largest.y, box.high.y - box.low.y)};
    }
    const Projection scale{{}, static_cast<double>(std::max(largest.x, largest.y)) / panel_size};
    std::vector<Vec> sizes;
    int peak = 0;
    for (std::size_t k = 0; k < layouts.size(); ++k) {
        const pcb::Box box = measures[k].box;
        measures[k] = measure(layouts[k], box, scale.unit);
        peak = std::max({peak, measures[k].peak(0), measures[k].peak(1)});
        sizes.push_back({scale.size(box.high.x - box.low.x) + profile_gap + profile_height,
                         scale.size(box.high.y - box.low.y) + profile_gap + profile_height});
    }
    const bool is_stacked = scale.size(largest.y) < most_stacked_height;
    const Vec bare = arrange(sizes, is_stacked, 0).extent;
    const Panels panels = arrange(sizes, is_stacked, header_size / 1000 * std::max(bare.x, bare.y));

    Drawing drawing;
    drawing.has_rulers = false;
    drawing.extent = panels.extent;
    drawing.title = layouts.size() == 1 ? "Placement" : "Placement before and after";
    drawing.subtitle = subtitle_of(layouts, measures);
    drawing.legend = {{"front", Shape::box, palette::layers[0]},
                      {"back", Shape::box, palette::layers[1]},
                      {"fixed", Shape::box, palette::faint_text},
                      {"obstacle", Shape::box, palette::outline},
                      {"connection", Shape::line, link_colour, 0.4F},
                      {fmt::format("connections across the cut, 0 to {}", peak), Shape::box, profile_colour}};
    Painter painter(drawing, width, peak);
    for (std::size_t k = 0; k < layouts.size(); ++k) {
        const pcb::Vec origin{measures[k].box.low.x - std::llround(panels.corners[k].x * scale.unit),
                              measures[k].box.high.y + std::llround(panels.corners[k].y * scale.unit)};
        painter.paint(layouts[k], measures[k], {origin, scale.unit});
    }
    if (layouts.size() > 1 && layouts.front().assembly.area == layouts.back().assembly.area) {
        painter.outline_profiles(measure(layouts.front(), measures.back().box, scale.unit));
        drawing.legend.push_back({"before", Shape::line, palette::faint_text, 0.4F});
    }
    Picture picture = lay_out(std::move(drawing), width);
    for (const Text& text : painter.texts)
        picture.texts.push_back(
            {text.words, picture.view(text.at), text.size * picture.view.scale, text.colour, text.anchor});
    return picture;
}

}  // namespace weft::picture
