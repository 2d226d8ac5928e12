#pragma once

#include <span>
#include <vector>

#include "kernels/spanning_tree.h"
#include "model/assembly.h"

namespace weft::placing {

inline Nanometres distance(Vec a, Vec b) { return std::abs(a.x - b.x) + std::abs(a.y - b.y); }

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
