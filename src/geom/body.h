#pragma once

#include <memory>
#include <vector>

#include "geom/box_tree.h"
#include "geom/segment.h"

namespace weft::pcb {

/// A figure, made ready for questions. All of them are about its core: the caller adds the radius.
class Body {
public:
    explicit Body(const Figure& figure, Vec offset = {});
    Body(const Segment& segment, Nanometres radius);

    Nanometres radius() const { return radius_; }
    Box box() const { return core_box_.grown(radius_); }
    const Segment& first_edge() const { return edges_.front(); }
    /// Whether the core is a line that ends where it starts.
    bool is_loop() const { return !filled_ && edges_.size() > 2 && edges_.front().from == edges_.back().to; }

    /// Calls `visit(edge)` for each edge whose box meets the window.
    void for_each_edge(const Box& window, const auto& visit) const {
        if (tree_) return tree_->for_each(window, [&](std::uint32_t edge) { visit(edges_[edge]); });
        for (const Segment& edge : edges_)
            if (edge.box().meets(window)) visit(edge);
    }

    /// Whether the point lies in a filled core. One on an edge may count either way.
    bool encloses(Vec point) const;
    bool edges_cross(const Body& other) const;
    bool edges_within(const Body& other, Nanometres reach) const;
    bool cores_within(const Body& other, Nanometres reach) const;

    // These two count the radii.

    /// Whether the gap between the two is less than `gap`, or none.
    bool is_nearer_than(const Body& other, Nanometres gap) const {
        return cores_within(other, std::max<Nanometres>(radius_ + other.radius_ + gap - 1, 0));
    }
    /// Whether it reaches further than `depth` into the area.
    bool enters(const Body& area, Nanometres depth) const;

    /// Where the edges are nearest. If none are within `reach`, the one core is taken to lie in the other.
    Approach approach(const Body& other, Nanometres reach) const;
    /// The point on the edges that is nearest to `at`, which is within `reach` of them.
    Vec nearest_to(Vec at, Nanometres reach = most_extent) const;

private:
    void for_each_edge_pair(const Body& other, Nanometres reach, const auto& visit) const;
    bool encloses_a_ring_of(const Body& other) const;

    std::vector<Segment> edges_;
    std::unique_ptr<BoxTree> tree_;  ///< only where the edges are many
    Box core_box_;
    Nanometres radius_;
    bool filled_ = false;
};

}  // namespace weft::pcb
