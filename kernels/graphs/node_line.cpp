#include "kernels/graphs/node_line.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <numeric>
#include <utility>

#include "kernels/random.h"
#include "kernels/threads/parallel.h"

namespace weft {
namespace {

/// Sweeps in a row that may gain nothing before a kick. More of them cross wider plateaus, and leave fewer kicks.
constexpr int idle_sweeps = 2;
/// A kick takes up to one node in this many off the line. Larger kicks leave deeper minima, and keep less.
constexpr std::uint32_t kicked_share = 2;
constexpr std::int32_t off_line = -1;

using EdgesByNode = std::vector<std::vector<std::uint32_t>>;

class LineSearch {
public:
    LineSearch(std::span<const GraphEdge> edges, const EdgesByNode& edges_of, Random random)
        : edges_(edges), edges_of_(edges_of), random_(random), place_(edges_of.size(), off_line) {
        line_.sides.resize(edges.size());
    }

    NodeLine run(std::int64_t work) {
        construct();
        work_left_ = work;
        descend();
        NodeLine best = line_;
        while (goes_on()) {
            kick();
            descend();
            if (line_.crossings <= best.crossings) best = line_;
            line_ = best;
            renumber();
        }
        return best;
    }

private:
    struct Arc {
        std::int32_t left = 0;
        std::int32_t right = 0;
    };

    bool goes_on() const { return work_left_ > 0 && line_.crossings > 0; }
    std::uint32_t far_end(std::uint32_t edge, std::uint32_t node) const {
        return edges_[edge].a == node ? edges_[edge].b : edges_[edge].a;
    }
    std::vector<std::uint32_t> shuffled_nodes() {
        std::vector<std::uint32_t> nodes(place_.size());
        std::iota(nodes.begin(), nodes.end(), 0U);
        random_.shuffle(nodes);
        return nodes;
    }

    /// Next comes the node with the most edges to those on the line, or else the most edges.
    void construct() {
        std::vector<std::uint32_t> waiting = shuffled_nodes();
        std::vector<std::size_t> ties(waiting.size());
        while (!waiting.empty()) {
            const auto next = std::ranges::max_element(
                waiting, {}, [&](std::uint32_t node) { return std::pair(ties[node], edges_of_[node].size()); });
            insert(*next);
            for (const std::uint32_t edge : edges_of_[*next]) ++ties[far_end(edge, *next)];
            waiting.erase(next);
        }
    }

    void descend() {
        for (int idle = 0; idle < idle_sweeps && goes_on();) {
            const std::int64_t before = line_.crossings;
            toss_short_edges();
            for (const std::uint32_t node : shuffled_nodes()) {
                lift(node);
                insert(node);
            }
            idle = line_.crossings < before ? 0 : idle + 1;
        }
    }

    void kick() {
        std::vector<std::uint32_t> nodes = shuffled_nodes();
        nodes.resize(2 + random_.below(static_cast<std::uint32_t>(nodes.size()) / kicked_share));
        for (const std::uint32_t node : nodes) lift(node);
        for (const std::uint32_t node : nodes) insert(node);
    }

    void renumber() {
        for (std::size_t k = 0; k < line_.order.size(); ++k) place_[line_.order[k]] = static_cast<std::int32_t>(k);
    }

    void list_arcs() {
        for (std::vector<Arc>& arcs : arcs_) arcs.clear();
        for (std::size_t k = 0; k < edges_.size(); ++k) {
            const auto [left, right] = std::minmax(place_[edges_[k].a], place_[edges_[k].b]);
            if (left != off_line) arcs_[line_.sides[k]].push_back({left, right});
        }
    }

    /// The arcs on one side that an edge from place `end` to the gap before place `gap` would cross.
    std::int32_t crossed(std::size_t side, std::int32_t end, std::int32_t gap) const {
        std::int32_t count = 0;
        for (const auto [left, right] : arcs_[side])
            count += static_cast<int>(left != end && right != end &&
                                      (left < end && end < right) != (left < gap && gap <= right));
        return count;
    }

    /// `crossed` for all gaps in one pass.
    void tabulate(std::size_t side, std::int32_t end) {
        std::vector<std::int32_t>& counts = by_gap_[side];
        counts.assign(line_.order.size() + 1, 0);
        for (const auto [left, right] : arcs_[side]) {
            if (left == end || right == end) continue;
            const bool spans_end = left < end && end < right;
            counts[0] += static_cast<int>(spans_end);
            counts[left + 1] += spans_end ? -1 : 1;
            counts[right + 1] -= spans_end ? -1 : 1;
        }
        std::partial_sum(counts.begin(), counts.end(), counts.begin());
    }

    void lift(std::uint32_t node) {
        const std::int32_t gap = std::exchange(place_[node], off_line);
        line_.order.erase(line_.order.begin() + gap);
        renumber();
        list_arcs();
        for (const std::uint32_t edge : edges_of_[node])
            if (const std::int32_t end = place_[far_end(edge, node)]; end != off_line)
                line_.crossings -= crossed(line_.sides[edge], end, gap);
    }

    /// An edge between neighbours crosses nothing on either side, but its side matters once a node parts them.
    void toss_short_edges() {
        for (std::size_t k = 0; k < edges_.size(); ++k)
            if (std::abs(place_[edges_[k].a] - place_[edges_[k].b]) == 1)
                line_.sides[k] = static_cast<std::uint8_t>(random_.below(2));
    }

    /// Edges of one node never cross each other, so each takes its better side on its own.
    void insert(std::uint32_t node) {
        list_arcs();
        totals_.assign(line_.order.size() + 1, 0);
        for (const std::uint32_t edge : edges_of_[node]) {
            const std::int32_t end = place_[far_end(edge, node)];
            if (end == off_line) continue;
            for (const std::size_t side : {0U, 1U}) tabulate(side, end);
            for (std::size_t gap = 0; gap < totals_.size(); ++gap)
                totals_[gap] += std::min(by_gap_[0][gap], by_gap_[1][gap]);
        }
        const std::int32_t gap = any_best_gap();
        for (const std::uint32_t edge : edges_of_[node]) {
            const std::int32_t end = place_[far_end(edge, node)];
            if (end == off_line) continue;
            const std::int32_t lead = crossed(0, end, gap) - crossed(1, end, gap);
            line_.sides[edge] = static_cast<std::uint8_t>(lead == 0 ? random_.below(2) : lead > 0 ? 1 : 0);
        }
        line_.crossings += totals_[gap];
        line_.order.insert(line_.order.begin() + gap, node);
        renumber();
        work_left_ -= (std::ssize(edges_of_[node]) + 1) * (std::ssize(edges_) + std::ssize(place_));
    }

    std::int32_t any_best_gap() {
        const std::int64_t least = std::ranges::min(totals_);
        std::uint32_t skipped = random_.below(static_cast<std::uint32_t>(std::ranges::count(totals_, least)));
        std::int32_t gap = 0;
        while (totals_[gap] != least || skipped-- > 0) ++gap;
        return gap;
    }

    std::span<const GraphEdge> edges_;
    const EdgesByNode& edges_of_;
    Random random_;
    std::vector<std::int32_t> place_;
    NodeLine line_;
    std::int64_t work_left_ = 0;
    std::array<std::vector<Arc>, 2> arcs_;
    std::array<std::vector<std::int32_t>, 2> by_gap_;
    std::vector<std::int64_t> totals_;
};

}  // namespace

NodeLine draw_on_line(std::uint32_t nodes, std::span<const GraphEdge> edges, std::uint64_t seed,
                      NodeLineEffort effort) {
    EdgesByNode edges_of(nodes);
    for (std::uint32_t k = 0; k < edges.size(); ++k) {
        if (edges[k].a == edges[k].b) continue;
        edges_of[edges[k].a].push_back(k);
        edges_of[edges[k].b].push_back(k);
    }
    std::vector<NodeLine> found(std::max(effort.restarts, 1U));
    for_each_task(found.size(), [&](std::size_t restart) {
        found[restart] = LineSearch(edges, edges_of, Random(seed, restart)).run(effort.work);
    });
    return std::move(*std::ranges::min_element(found, {}, &NodeLine::crossings));
}

}  // namespace weft
