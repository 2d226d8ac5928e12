#include "model/board/pours/spokes.h"

#include <cmath>
#include <numbers>
#include <optional>

#include "geom/body.h"

namespace weft::pcb {
namespace {

Vec scaled(Vec way, double length) {
    const double share = length / Segment{{}, way}.length();
    return Segment{{}, way}.at(share);
}

/// From the middle of the box to its rim, where it is cut off along that side.
Spoke across_box(const Box& box, double degrees, Nanometres width) {
    const double x = std::cos(degrees * std::numbers::pi / 180);
    const double y = std::sin(degrees * std::numbers::pi / 180);
    const double to_side = static_cast<double>(box.high.x - box.low.x) / 2 / std::abs(x);
    const double to_top = static_cast<double>(box.high.y - box.low.y) / 2 / std::abs(y);
    const double half = static_cast<double>(width) / 2;
    const Vec aside = to_side < to_top ? Vec{0, std::llround(half / x)} : Vec{std::llround(half / y), 0};
    const double length = std::min(to_side, to_top);
    const Vec start = box.middle();
    const Vec tip = start + Vec{std::llround(x * length), std::llround(y * length)};
    return {{{{start + aside, start - aside, tip - aside, tip + aside}}, true, 0}, tip};
}

std::optional<Vec> first_crossing(const Segment& line, const Body& outline) {
    std::optional<Vec> first;
    outline.for_each_edge(line.box(), [&](const Segment& edge) {
        if (!within(line, edge, 0)) return;
        const Vec at = nearest_approach(line, edge).middle;
        if (!first || Segment{line.from, at}.length() < Segment{line.from, *first}.length()) first = at;
    });
    return first;
}

/// A template makes a spoke only if its middle and both its sides lead from the pad across the gap.
std::optional<Spoke> along_template(Segment line, const Body& pad, const Body& gap, const SpokeSizes& sizes) {
    if (!pad.encloses(line.from)) std::swap(line.from, line.to);
    const auto end_of = [&](const Segment& each) {
        return first_crossing(each, pad) ? first_crossing(each, gap) : std::nullopt;
    };
    const std::optional<Vec> end = pad.encloses(line.from) ? end_of(line) : std::nullopt;
    if (!end) return std::nullopt;
    const Vec along = scaled(*end - line.from, static_cast<double>(sizes.width) / 2);
    const Vec aside{-along.y, along.x};
    const std::optional<Vec> left = end_of({line.from - along + aside, *end + along + aside});
    const std::optional<Vec> right = end_of({line.from - along - aside, *end + along - aside});
    if (!left || !right) return std::nullopt;
    const Vec on = scaled(along, static_cast<double>(2 * sizes.beyond));
    return Spoke{{{{line.from + aside, line.from - aside, *right + on, *end + on, *left + on}}, true, 0}, *end + on};
}

}  // namespace

Polygons round_land(const std::vector<Figure>& land, Nanometres margin, Nanometres error, Nanometres further) {
    if (land.size() == 1) return covering(land[0], margin, error, further);
    Polygons all;
    for (const Figure& figure : land) append(all, polygons_of(figure, margin + (margin > 0 ? error : 0) + further));
    return without(all, {});
}

SpokePlan spoke_plan_of(const Pad& pad) {
    if (pad.spokes) return *pad.spokes;
    const Figure& figure = pad.figures[0].figure;
    const Box box = figure.box();
    const bool is_round = !figure.filled && figure.rings[0].size() == 1;
    return {box.middle(),
            {box.low - box.middle(), box.high - box.middle()},
            pad.narrow_side,
            is_round ? 45.0 : 90.0,
            is_round};
}

std::vector<Spoke> spokes_of(const SpokePlan& plan, double degrees, const std::vector<Figure>& land,
                             const SpokeSizes& sizes) {
    std::vector<Spoke> spokes;
    if (!plan.templates.empty()) {
        const Body pad(figure_of(round_land(land, 0, sizes.error)));
        const Body gap(figure_of(round_land(land, sizes.gap + sizes.error, sizes.error)));
        for (const std::vector<Vec>& line : plan.templates)
            if (const std::optional<Spoke> spoke = along_template({line.front(), line.back()}, pad, gap, sizes))
                spokes.push_back(*spoke);
        return spokes;
    }
    const Box box = plan.reach.grown(sizes.gap + sizes.error + sizes.beyond);
    const auto placed = [&](Vec at) { return plan.centre + rotated(at, degrees + (plan.is_round ? plan.degrees : 0)); };
    for (int quarter = 0; quarter < 4; ++quarter) {
        Spoke& spoke =
            spokes.emplace_back(across_box(box, 90 * quarter - (plan.is_round ? 0 : plan.degrees), sizes.width));
        for (Vec& at : spoke.figure.rings[0]) at = placed(at);
        spoke.tip = placed(spoke.tip);
    }
    return spokes;
}

}  // namespace weft::pcb
