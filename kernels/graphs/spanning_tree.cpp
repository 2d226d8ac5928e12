#include "kernels/graphs/spanning_tree.h"

#include <algorithm>
#include <cstdlib>
#include <functional>
#include <map>
#include <tuple>
#include <utility>

#include "kernels/graphs/disjoint_sets.h"

namespace weft {
namespace {

/// Up to this many points, trying every edge is quicker than four sweeps.
constexpr std::size_t few_points = 12;

struct Member {
    PlanePoint at;
    std::uint32_t number = 0;
};

/// Joins each member to its nearest neighbour in the octant 0 <= dy <= dx.
void sweep_octant(std::vector<Member>& members, std::vector<TreeEdge>& edges) {
    std::sort(members.begin(), members.end(), [](const Member& a, const Member& b) {
        return std::pair(a.at.x + a.at.y, a.number) < std::pair(b.at.x + b.at.y, b.number);
    });
    std::map<std::int32_t, Member, std::greater<>> waiting;  // by y: those with no neighbour yet
    for (const Member& member : members) {
        auto below = waiting.lower_bound(member.at.y);
        while (below != waiting.end() && member.at.y - below->second.at.y <= member.at.x - below->second.at.x) {
            edges.push_back({below->second.number, member.number});
            below = waiting.erase(below);
        }
        waiting[member.at.y] = member;
    }
}

/// Edges among which a minimum spanning tree of the members is found.
std::vector<TreeEdge> near_edges(std::vector<Member> members) {
    std::vector<TreeEdge> edges;
    if (members.size() <= few_points) {
        for (std::size_t b = 1; b < members.size(); ++b)
            for (std::size_t a = 0; a < b; ++a) edges.push_back({members[a].number, members[b].number});
        return edges;
    }
    for (int octant = 0; octant < 4; ++octant) {
        sweep_octant(members, edges);
        for (Member& member : members)
            member.at = octant % 2 == 0 ? PlanePoint{member.at.y, member.at.x} : PlanePoint{-member.at.x, member.at.y};
    }
    return edges;
}

}  // namespace

std::vector<TreeEdge> near_edges(std::span<const PlanePoint> points) {
    std::vector<Member> members;
    for (std::uint32_t k = 0; k < points.size(); ++k) members.push_back({points[k], k});
    return near_edges(std::move(members));
}

std::vector<TreeEdge> complete_tree(std::span<const PlanePoint> points, std::span<const TreeEdge> given,
                                    int most_degree) {
    DisjointSets pieces(points.size());
    std::vector<int> degree(points.size());
    std::size_t piece_count = points.size();
    const auto join = [&](TreeEdge edge) {
        if (!pieces.join(edge.a, edge.b)) return false;
        ++degree[edge.a];
        ++degree[edge.b];
        --piece_count;
        return true;
    };
    for (const TreeEdge edge : given) join(edge);

    const auto rank = [&](TreeEdge edge) {
        const PlanePoint a = points[edge.a];
        const PlanePoint b = points[edge.b];
        return std::tuple(std::abs(a.x - b.x) + std::abs(a.y - b.y), edge.a, edge.b);
    };
    std::vector<TreeEdge> added;
    // Every piece has a leaf, so each round joins at least two pieces; a second round is rare.
    while (piece_count > 1) {
        std::vector<Member> spare;
        for (std::uint32_t k = 0; k < points.size(); ++k)
            if (degree[k] < most_degree) spare.push_back({points[k], k});
        std::vector<TreeEdge> edges = near_edges(std::move(spare));
        std::sort(edges.begin(), edges.end(), [&](TreeEdge a, TreeEdge b) { return rank(a) < rank(b); });
        for (const TreeEdge edge : edges)
            if (degree[edge.a] < most_degree && degree[edge.b] < most_degree && join(edge)) added.push_back(edge);
    }
    return added;
}

std::vector<std::vector<std::uint32_t>> neighbours_by(std::span<const TreeEdge> edges, std::size_t points) {
    std::vector<std::vector<std::uint32_t>> neighbours(points);
    for (const auto [a, b] : edges) {
        neighbours[a].push_back(b);
        neighbours[b].push_back(a);
    }
    return neighbours;
}

std::vector<std::uint32_t> greedy_path(std::span<const PlanePoint> points) {
    const auto links = neighbours_by(complete_tree(points, {}, 2), points.size());
    std::uint32_t end = 0;
    while (links[end].size() != 1) ++end;
    std::vector<std::uint32_t> path{end, links[end][0]};
    while (path.size() < points.size()) {
        const std::vector<std::uint32_t>& both = links[path.back()];
        path.push_back(both[0] == path[path.size() - 2] ? both[1] : both[0]);
    }
    return path;
}

}  // namespace weft
