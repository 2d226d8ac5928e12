#include "route/board/search/forest.h"

#include <numeric>

#include "model/board/rules/rule_book.h"

namespace weft::pcb {
namespace {

/// By vertex, along the tree, and 0 for those that it does not lead to. Vias count by the `depths` of layers, if given.
std::vector<double> distances_from(std::uint32_t start, const Judge& judge, const Tree& tree, Forest& forest,
                                   std::span<const Nanometres> depths = {}) {
    const auto length_of_link = [&](std::uint32_t link) {
        if (link >= tree.edges.size()) return tree.taps[link - tree.edges.size()].way.length();
        const Edge& edge = tree.edges[link];
        if (edge.is_via())
            return depths.empty() ? 0 : static_cast<double>(std::abs(depths[edge.a.layer] - depths[edge.b.layer]));
        const Stroke step = judge.stroke_of(edge);
        return length_of(step.b - step.a);
    };
    std::vector<double> distances(forest.size());
    std::vector<bool> is_walked(forest.link_count());
    for (std::vector stack{start}; !stack.empty();) {
        const std::uint32_t vertex = stack.back();
        stack.pop_back();
        for (const std::uint32_t link : forest.links_at(vertex)) {
            if (is_walked[link]) continue;
            is_walked[link] = true;
            const auto [a, b] = forest.ends_of(link);
            distances[stack.emplace_back(a == vertex ? b : a)] = distances[vertex] + length_of_link(link);
        }
    }
    return distances;
}

}  // namespace

Forest::Forest(const Tree& tree) : islands_(tree.task->islands.size()), parents_(islands_) {
    std::iota(parents_.begin(), parents_.end(), 0U);
    vertices_.reserve(tree.edges.size() + tree.taps.size());
    for (const Edge& edge : tree.edges) links_.push_back({vertex_of(edge.a), vertex_of(edge.b)});
    for (const Tap& tap : tree.taps) links_.push_back({vertex_of(tap.way.node), tap.island});
    for (const auto [a, b] : links_) join(a, b);
}

std::uint32_t Forest::vertex_of(const Node& node) {
    const auto [known, is_new] = vertices_.try_emplace(node.key(), size());
    if (is_new) {
        nodes_.push_back(node);
        parents_.push_back(known->second);
    }
    return known->second;
}

std::uint32_t Forest::piece_of(std::uint32_t vertex) {
    while (parents_[vertex] != vertex) vertex = parents_[vertex] = parents_[parents_[vertex]];
    return vertex;
}

std::span<const std::uint32_t> Forest::links_at(std::uint32_t vertex) {
    if (first_link_.empty()) {
        first_link_.resize(size() + 2);
        for (const auto& ends : links_)
            for (const std::uint32_t end : ends) ++first_link_[end + 2];
        std::partial_sum(first_link_.begin(), first_link_.end(), first_link_.begin());
        links_by_vertex_.resize(2 * links_.size());
        for (std::uint32_t link = 0; link < links_.size(); ++link)
            for (const std::uint32_t end : links_[link]) links_by_vertex_[first_link_[end + 1]++] = link;
    }
    return std::span(links_by_vertex_).subspan(first_link_[vertex], first_link_[vertex + 1] - first_link_[vertex]);
}

void remove_links(Tree& tree, const std::vector<bool>& is_gone) {
    const std::size_t edges = tree.edges.size();
    const auto keep = [&](auto& links, std::size_t first) {
        std::size_t kept = 0;
        for (std::size_t k = 0; k < links.size(); ++k)
            if (!is_gone[first + k]) links[kept++] = links[k];
        links.resize(kept);
    };
    keep(tree.edges, 0);
    keep(tree.taps, edges);
}

void prune(Tree& tree) {
    Forest forest(tree);
    std::vector<bool> is_gone(forest.link_count());
    std::vector<int> degrees(forest.size());
    for (std::uint32_t vertex = 0; vertex < forest.size(); ++vertex)
        degrees[vertex] = static_cast<int>(forest.links_at(vertex).size());
    for (std::uint32_t leaf = 0; leaf < forest.size(); ++leaf)
        for (std::uint32_t vertex = leaf; !forest.is_island(vertex) && degrees[vertex] == 1;) {
            const std::uint32_t link =
                *std::ranges::find_if(forest.links_at(vertex), [&](std::uint32_t each) { return !is_gone[each]; });
            is_gone[link] = true;
            const auto [a, b] = forest.ends_of(link);
            --degrees[a];
            --degrees[b];
            vertex = a == vertex ? b : a;
        }
    remove_links(tree, is_gone);
    std::vector<std::uint32_t> pieces;
    for (std::uint32_t island = 0; island < tree.task->islands.size(); ++island)
        pieces.push_back(forest.piece_of(island));
    std::ranges::sort(pieces);
    tree.open = static_cast<int>(std::unique(pieces.begin(), pieces.end()) - pieces.begin()) - 1;
}

void add_strokes(const Judge& judge, const Tree& tree, std::vector<Stroke>& strokes) {
    const std::size_t first = strokes.size();
    // The edges of a path follow each other.
    std::optional<std::size_t> last;
    for (const Edge& edge : tree.edges) {
        const Stroke next = judge.stroke_of(edge);
        if (!edge.is_via() && next.a == next.b) continue;
        if (last && !edge.is_via()) {
            Stroke& run = strokes[*last];
            const Vec way = run.b - run.a;
            const Vec step = next.b - next.a;
            if (run.layers == next.layers && run.radius == next.radius && (run.b == next.a || run.a == next.b) &&
                __int128_t{way.x} * step.y == __int128_t{way.y} * step.x) {
                run.a = std::min(run.a, next.a);
                run.b = std::max(run.b, next.b);
                continue;
            }
        }
        last = edge.is_via() ? std::nullopt : std::optional(strokes.size());
        strokes.push_back(next);
    }
    for (const Tap& tap : tree.taps)
        judge.for_each_piece(tap.way, [&](const Stroke& piece) { strokes.push_back(piece); });
    const auto own = strokes.begin() + static_cast<std::ptrdiff_t>(first);
    std::sort(own, strokes.end());
    strokes.erase(std::unique(own, strokes.end()), strokes.end());
}

double length_of(const Judge& judge, const Tree& tree) {
    std::vector<Stroke> strokes;
    add_strokes(judge, tree, strokes);
    double length = 0;
    for (const Stroke& stroke : strokes) length += length_of(stroke.b - stroke.a);
    return length;
}

double main_path_of(const Judge& judge, const Tree& tree) {
    Forest forest(tree);
    const std::vector<double> from_first = distances_from(0, judge, tree, forest);
    return std::ranges::max(
        distances_from(std::ranges::max_element(from_first) - from_first.begin(), judge, tree, forest));
}

bool breaks_way_limits(const Judge& judge, const Tree& tree) {
    return std::ranges::any_of(tree.task->way_limits, [&](const WayLimit& limit) {
        Forest forest(tree);
        return distances_from(limit.islands[0], judge, tree, forest,
                              judge.state.board().book->layer_depths)[limit.islands[1]] >
               static_cast<double>(limit.most);
    });
}

}  // namespace weft::pcb
