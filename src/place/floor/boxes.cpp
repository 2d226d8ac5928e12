#include "place/floor/boxes.h"

#include <cmath>
#include <set>

#include "geom/polygons.h"

namespace weft::placing {
namespace {

/// A merged box may be this many times as large as its two parts. More makes fewer boxes, and wastes room.
constexpr double most_growth = 1.8;
/// Bounds the work on a figure of any size.
constexpr Nanometres most_bands = 512;

/// Heights at which to cut: at each level edge, and every `step` along the others.
std::set<Nanometres> cuts_of(const pcb::Polygons& polygons, const Box& box, Nanometres step) {
    std::set<Nanometres> cuts{box.low.y, box.high.y};
    pcb::figure_of(polygons).for_each_edge([&](Vec a, Vec b) {
        if (a.y == b.y && std::abs(a.x - b.x) > step / 4 && std::ssize(cuts) < most_bands) cuts.insert(a.y);
    });
    pcb::figure_of(polygons).for_each_edge([&](Vec a, Vec b) {
        if (a.x == b.x || a.y == b.y) return;
        for (Nanometres band = (std::min(a.y, b.y) - box.low.y) / step; band * step < std::max(a.y, b.y) - box.low.y;
             ++band)
            cuts.insert({box.low.y + band * step, std::min(box.high.y, box.low.y + (band + 1) * step)});
    });
    return cuts;
}

/// The stretches of a band in which the polygons have any area. Edges within it, and what lies between them.
std::vector<Box> cover_band(const Figure& figure, Nanometres low, Nanometres high) {
    std::vector<Box> stretches;
    std::vector<Nanometres> crossings;
    const double middle = (static_cast<double>(low) + static_cast<double>(high)) / 2;
    figure.for_each_edge([&](Vec a, Vec b) {
        if (a.y > b.y) std::swap(a, b);
        if (b.y <= low || a.y >= high) return;
        const auto x_at = [&](double y) {
            return a.x + std::llround((y - static_cast<double>(a.y)) * static_cast<double>(b.x - a.x) /
                                      static_cast<double>(b.y - a.y));
        };
        const Nanometres enters = a.y >= low ? a.x : x_at(static_cast<double>(low));
        const Nanometres leaves = b.y <= high ? b.x : x_at(static_cast<double>(high));
        stretches.push_back({{std::min(enters, leaves), low}, {std::max(enters, leaves), high}});
        if (static_cast<double>(a.y) <= middle && middle < static_cast<double>(b.y)) crossings.push_back(x_at(middle));
    });
    std::sort(crossings.begin(), crossings.end());
    for (std::size_t k = 1; k < crossings.size(); k += 2)
        stretches.push_back({{crossings[k - 1], low}, {crossings[k], high}});
    std::sort(stretches.begin(), stretches.end(), [](const Box& a, const Box& b) { return a.low.x < b.low.x; });
    std::vector<Box> boxes;
    for (const Box& stretch : stretches) {
        if (!boxes.empty() && stretch.low.x <= boxes.back().high.x)
            boxes.back() = joined(boxes.back(), stretch);
        else
            boxes.push_back(stretch);
    }
    return boxes;
}

}  // namespace

double area_of(const Figure& filled) {
    double area = 0;
    for (const ClipperLib::Path& ring : pcb::polygons_of(filled)) area += ClipperLib::Area(ring);
    return area * 1e-12;
}

Figure filled_figure(const Box& box) {
    return {{{box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}}}, true, 0};
}

std::vector<Box> cover_with_boxes(const Figure& figure, Nanometres margin, Nanometres step) {
    if (figure.rings.empty()) return {};
    const Box box = figure.box().grown(margin);
    if (std::min(size_of(box).x, size_of(box).y) <= 2 * step) return {box};
    const Nanometres reach = figure.radius + margin;
    const pcb::Polygons polygons = pcb::polygons_of(figure, margin + (reach > 0 ? 2 * pcb::arc_tolerance : 0));
    if (polygons.empty()) return {box};
    const Figure outline = pcb::figure_of(polygons);
    const std::set<Nanometres> cuts = cuts_of(polygons, outline.box(), std::max(step, size_of(box).y / most_bands + 1));

    std::vector<Box> boxes;
    std::vector<std::size_t> below;
    for (auto low = cuts.begin(), high = std::next(low); high != cuts.end(); low = high++) {
        std::vector<std::size_t> band;
        for (const Box& stretch : cover_band(outline, *low, *high)) {
            const auto same = std::find_if(below.begin(), below.end(), [&](std::size_t k) {
                return boxes[k].low.x == stretch.low.x && boxes[k].high.x == stretch.high.x;
            });
            band.push_back(same == below.end() ? boxes.size() : *same);
            if (same == below.end())
                boxes.push_back(stretch);
            else
                boxes[*same].high.y = *high;
        }
        below = std::move(band);
    }
    return boxes;
}

std::vector<Box> merged(std::vector<Box> boxes) {
    struct Run {
        Box box;
        double covered;
    };
    std::sort(boxes.begin(), boxes.end(),
              [](const Box& a, const Box& b) { return std::pair(a.low, a.high) < std::pair(b.low, b.high); });
    std::vector<Run> runs;
    runs.reserve(boxes.size());
    for (const Box& box : boxes) runs.push_back({box, area_of(box)});
    for (std::size_t before = 0; before != runs.size();) {
        before = runs.size();
        std::vector<Run> fewer;
        for (const Run& run : runs) {
            const auto host = std::find_if(fewer.rbegin(), fewer.rend(), [&](const Run& other) {
                return area_of(joined(run.box, other.box)) <= most_growth * (run.covered + other.covered);
            });
            if (host == fewer.rend())
                fewer.push_back(run);
            else
                *host = {joined(run.box, host->box), run.covered + host->covered};
        }
        runs = std::move(fewer);
    }
    boxes.clear();
    for (const Run& run : runs) boxes.push_back(run.box);
    return boxes;
}

}  // namespace weft::placing
