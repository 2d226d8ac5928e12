#include "geom/body.h"

#include <optional>
#include <utility>

namespace weft::pcb {
namespace {

/// Up to here, looking at every edge is quicker than building a tree.
constexpr std::size_t most_unindexed_edges = 48;

}  // namespace

Body::Body(const Segment& segment, Nanometres radius) : edges_{segment}, core_box_(segment.box()), radius_(radius) {}

Body::Body(const Figure& figure, Vec offset) : radius_(figure.radius), filled_(figure.filled) {
    figure.for_each_edge([&](Vec a, Vec b) { edges_.push_back({a + offset, b + offset}); });
    core_box_ = edges_.front().box();
    for (const Segment& edge : edges_) core_box_ = core_box_.including(edge.to);
    if (edges_.size() <= most_unindexed_edges) return;
    std::vector<BoxTree::Entry> entries;
    entries.reserve(edges_.size());
    for (const Segment& edge : edges_) entries.push_back({edge.box(), static_cast<std::uint32_t>(entries.size())});
    tree_ = std::make_unique<BoxTree>(std::move(entries));
}

bool Body::encloses(Vec point) const {
    if (!filled_ || !core_box_.meets({point, point})) return false;
    bool inside = false;
    for_each_edge({point, {core_box_.high.x, point.y}}, [&](const Segment& edge) {
        const bool ends_above = edge.to.y > point.y;
        if ((edge.from.y > point.y) != ends_above && (side_of(edge, point) > 0) == ends_above) inside = !inside;
    });
    return inside;
}

void Body::for_each_edge_pair(const Body& other, Nanometres reach, const auto& visit) const {
    for_each_edge(other.core_box_.grown(reach), [&](const Segment& mine) {
        other.for_each_edge(mine.box().grown(reach), [&](const Segment& theirs) { visit(mine, theirs); });
    });
}

bool Body::edges_cross(const Body& other) const {
    bool found = false;
    for_each_edge_pair(other, 0, [&](const Segment& a, const Segment& b) { found = found || cross(a, b); });
    return found;
}

bool Body::edges_within(const Body& other, Nanometres reach) const {
    bool found = false;
    for_each_edge_pair(other, reach, [&](const Segment& a, const Segment& b) { found = found || within(a, b, reach); });
    return found;
}

bool Body::encloses_a_ring_of(const Body& other) const {
    if (!filled_) return false;
    for (std::size_t k = 0; k < other.edges_.size(); ++k) {
        const Vec start = other.edges_[k].from;
        if ((k == 0 || start != other.edges_[k - 1].to) && encloses(start)) return true;
    }
    return false;
}

bool Body::cores_within(const Body& other, Nanometres reach) const {
    return core_box_.grown(reach).meets(other.core_box_) &&
           (other.encloses_a_ring_of(*this) || edges_within(other, reach) || encloses_a_ring_of(other));
}

bool Body::enters(const Body& area, Nanometres depth) const {
    const Nanometres reach = radius_ + area.radius_ - depth - 1;
    if (reach >= 0) return cores_within(area, reach);
    if (!cores_within(area, 0)) return false;
    const auto lies_deep = [&](const Body& outer, Vec at) {
        return outer.encloses(at) && !Body({at, at}, 0).edges_within(outer, -reach);
    };
    return edges_cross(area) || lies_deep(area, core_box_.middle()) || lies_deep(*this, area.first_edge().from) ||
           std::ranges::any_of(edges_, [&](const Segment& edge) { return lies_deep(area, edge.from); });
}

Vec Body::nearest_to(Vec at, Nanometres reach) const {
    const Vec middle = Body({at, at}, 0).approach(*this, reach).middle;
    return middle + (middle - at);
}

Approach Body::approach(const Body& other, Nanometres reach) const {
    std::optional<Approach> best;
    for_each_edge_pair(other, reach, [&](const Segment& a, const Segment& b) {
        if (!within(a, b, reach)) return;
        const Approach here = nearest_approach(a, b);
        if (!best || here.distance < best->distance) best = here;
    });
    return best.value_or(Approach{0, first_edge().from});
}

}  // namespace weft::pcb
