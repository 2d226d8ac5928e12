#include "geom/narrow_gaps.h"

#include "geom/box_tree.h"

namespace weft::pcb {
namespace {

double height_outside(const Segment& edge, Vec at) {
    const Vec run = edge.to - edge.from;
    const Vec off = at - edge.from;
    return static_cast<double>(__int128{run.y} * off.x - __int128{run.x} * off.y);
}

bool run_against_each_other(const Segment& a, const Segment& b) {
    const Vec one = a.to - a.from;
    const Vec other = b.to - b.from;
    return __int128{one.x} * other.x + __int128{one.y} * other.y < 0;
}

}  // namespace

std::optional<Stretch> stretch_facing(const Segment& edge, const Segment& other, Nanometres reach) {
    const double first = height_outside(other, edge.from);
    const double last = height_outside(other, edge.to);
    std::optional<Stretch> near = first > 0 || last > 0 ? stretch_near(edge, other, reach) : std::nullopt;
    if (!near) return near;
    if (first < 0) near->from = std::max(near->from, first / (first - last));
    if (last < 0) near->to = std::min(near->to, first / (first - last));
    return near->from <= near->to ? near : std::nullopt;
}

std::vector<Gap> narrow_gaps(const Polygons& polygons, Nanometres space) {
    std::vector<Segment> edges;
    figure_of(polygons).for_each_edge([&](Vec a, Vec b) { edges.push_back({a, b}); });
    std::vector<BoxTree::Entry> entries;
    for (std::uint32_t k = 0; k < edges.size(); ++k) entries.push_back({edges[k].box(), k});
    const BoxTree tree(std::move(entries));
    std::vector<Gap> gaps;
    for (const Segment& one : edges)
        tree.for_each(one.box().grown(space), [&](std::uint32_t k) {
            const Segment& other = edges[k];
            if (&other < &one && run_against_each_other(one, other) && stretch_facing(one, other, space) &&
                stretch_facing(other, one, space) && nearest_approach(one, other).distance < static_cast<double>(space))
                gaps.push_back({one, other});
        });
    return gaps;
}

}  // namespace weft::pcb
