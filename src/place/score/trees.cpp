#include "place/score/trees.h"

#include <algorithm>

#include "kernels/graphs/disjoint_sets.h"

namespace weft::placing {
namespace {

/// Up to here Prim's method is quicker than finding near neighbours.
constexpr std::size_t most_points_for_prim = 96;

/// Neighbours are found in 32 bits, so points of a net that spans more than 26 cm lose their last bits for that.
std::vector<TreeEdge> candidate_edges(std::span<const Vec> points) {
    Box box{points[0], points[0]};
    for (const Vec at : points) box = box.including(at);
    int shift = 0;
    while ((std::max(box.high.x - box.low.x, box.high.y - box.low.y) >> shift) >= (1 << 28)) ++shift;
    std::vector<PlanePoint> small;
    small.reserve(points.size());
    for (const Vec at : points)
        small.push_back({static_cast<std::int32_t>((at.x - box.low.x) >> shift),
                         static_cast<std::int32_t>((at.y - box.low.y) >> shift)});
    return near_edges(small);
}

void for_each_tree_edge(std::span<const Vec> points, const auto& visit) {
    if (points.size() <= most_points_for_prim) return grow_tree<most_points_for_prim>(points, visit);
    std::vector<TreeEdge> edges = candidate_edges(points);
    std::stable_sort(edges.begin(), edges.end(), [&](TreeEdge p, TreeEdge q) {
        return distance(points[p.a], points[p.b]) < distance(points[q.a], points[q.b]);
    });
    DisjointSets joined(points.size());
    for (const TreeEdge edge : edges)
        if (joined.join(edge.a, edge.b)) visit(edge);
}

}  // namespace

std::vector<TreeEdge> tree_of(std::span<const Vec> points) {
    std::vector<TreeEdge> tree;
    for_each_tree_edge(points, [&](TreeEdge edge) { tree.push_back(edge); });
    return tree;
}

Nanometres tree_length(std::span<const Vec> points) {
    Nanometres length = 0;
    for_each_tree_edge(points, [&](TreeEdge edge) { length += distance(points[edge.a], points[edge.b]); });
    return length;
}

std::vector<Link> links_of(const Assembly& assembly) {
    std::vector<Link> links;
    std::vector<Vec> points;
    for (const std::vector<PinRef>& pins : assembly.pins_by_net()) {
        points.clear();
        for (const PinRef pin : pins) points.push_back(assembly.place_of(pin));
        for_each_tree_edge(points, [&](TreeEdge edge) {
            links.push_back({assembly.pin(pins[0]).net, pins[edge.a], pins[edge.b]});
        });
    }
    return links;
}

Nanometres tree_length(const Assembly& assembly) {
    Nanometres length = 0;
    for (const Link& link : links_of(assembly))
        length += distance(assembly.place_of(link.from), assembly.place_of(link.to));
    return length;
}

}  // namespace weft::placing
