#pragma once

#include <unordered_map>
#include <vector>

#include "route/board/search/judge.h"

namespace weft::pcb {

/// A tree as a graph. Its vertices are the islands and after them the nodes, and its links the edges and after them
/// the taps.
class Forest {
public:
    explicit Forest(const Tree& tree);

    std::uint32_t size() const { return static_cast<std::uint32_t>(parents_.size()); }
    bool is_island(std::uint32_t vertex) const { return vertex < islands_; }
    const Node& node_of(std::uint32_t vertex) const { return nodes_[vertex - islands_]; }
    std::uint32_t vertex_of(const Node& node);

    /// Names the piece that the vertex is in.
    std::uint32_t piece_of(std::uint32_t vertex);
    void join(std::uint32_t a, std::uint32_t b) { parents_[piece_of(a)] = piece_of(b); }

    // These are of the tree as it came.

    std::array<std::uint32_t, 2> ends_of(std::uint32_t link) const { return links_[link]; }
    std::uint32_t link_count() const { return static_cast<std::uint32_t>(links_.size()); }
    std::span<const std::uint32_t> links_at(std::uint32_t vertex);

private:
    std::uint32_t islands_;
    std::vector<Node> nodes_;
    std::unordered_map<std::uint64_t, std::uint32_t> vertices_;
    std::vector<std::uint32_t> parents_;
    std::vector<std::array<std::uint32_t, 2>> links_;
    std::vector<std::uint32_t> first_link_;
    std::vector<std::uint32_t> links_by_vertex_;
};

/// Takes away these links, as `Forest` numbers them.
void remove_links(Tree& tree, const std::vector<bool>& is_gone);

/// Takes away all that leads to no second island, and counts the open connections.
void prune(Tree& tree);

/// Steps in a straight line make one stroke.
void add_strokes(const Judge& judge, const Tree& tree, std::vector<Stroke>& strokes);

double length_of(const Judge& judge, const Tree& tree);
/// Of its longest way from island to island.
double main_path_of(const Judge& judge, const Tree& tree);
/// Whether it is longer between two islands than its task allows.
bool breaks_way_limits(const Judge& judge, const Tree& tree);

}  // namespace weft::pcb
