#pragma once

#include <array>
#include <limits>
#include <span>
#include <vector>

#include "kernels/graphs/spanning_tree.h"
#include "model/assembly/assembly.h"

namespace weft::placing {

inline Nanometres distance(Vec a, Vec b) { return std::abs(a.x - b.x) + std::abs(a.y - b.y); }

/// Prim's method, for at most `Most` points. Calls `visit(edge)` for each edge of their tree.
template <std::size_t Most>
void grow_tree(std::span<const Vec> points, const auto& visit) {
    struct Outsider {
        Nanometres gap;
        std::uint32_t point;
        std::uint32_t nearest;
    };
    std::array<Outsider, Most> outside;
    std::size_t left = 0;
    for (std::uint32_t k = 1; k < points.size(); ++k) outside[left++] = {std::numeric_limits<Nanometres>::max(), k, 0};
    for (std::uint32_t last = 0; left > 0;) {
        std::size_t next = 0;
        for (std::size_t k = 0; k < left; ++k) {
            if (const Nanometres gap = distance(points[last], points[outside[k].point]); gap < outside[k].gap)
                outside[k] = {gap, outside[k].point, last};
            if (outside[k].gap < outside[next].gap) next = k;
        }
        visit(TreeEdge{outside[next].nearest, outside[next].point});
        last = outside[next].point;
        outside[next] = outside[--left];
    }
}

/// The shortest rectilinear spanning tree of the points.
std::vector<TreeEdge> tree_of(std::span<const Vec> points);
Nanometres tree_length(std::span<const Vec> points);

/// An edge of a net's spanning tree.
struct Link {
    NetId net{};
    PinRef from;
    PinRef to;
};

std::vector<Link> links_of(const Assembly& assembly);
Nanometres tree_length(const Assembly& assembly);

}  // namespace weft::placing
