#pragma once

// Hárs (1989), sections 2.1.2 to 2.1.6, as written: every step scans all vertices and compares their claims.
// The kernels are tested and timed against it.

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "claim_samples.h"
#include "kernels/selection/independent_set.h"

namespace weft {

/// The conflict test for one pair of vertices.
class PlainConflicts {
public:
    explicit PlainConflicts(const ClaimSample& sample) : claims_(sample.size()) {
        for (const Claim& claim : sample.claims) claims_[claim.vertex].push_back(claim);
    }

    bool joined(std::uint32_t vertex, std::uint32_t other) const {
        for (const Claim& mine : claims_[vertex])
            for (const Claim& theirs : claims_[other])
                if (mine.track == theirs.track && mine.first <= theirs.last && theirs.first <= mine.last)
                    return vertex != other;
        return false;
    }

    /// Ascending adjacency lists, from a test of all pairs.
    std::vector<std::vector<std::uint32_t>> lists() const {
        std::vector<std::vector<std::uint32_t>> lists(claims_.size());
        for (std::uint32_t vertex = 0; vertex < claims_.size(); ++vertex) {
            for (std::uint32_t other = 0; other < vertex; ++other) {
                if (!joined(vertex, other)) continue;
                lists[vertex].push_back(other);
                lists[other].push_back(vertex);
            }
        }
        return lists;
    }

private:
    std::vector<std::vector<Claim>> claims_;
};

/// The three steps. Ties go to the lowest vertex.
class PlainSelector {
public:
    explicit PlainSelector(const ClaimSample& sample) : conflicts_(sample), weights_(sample.weights) {
        for (std::uint32_t vertex = 0; vertex < sample.size(); ++vertex) {
            Node node{vertex, 0, 0};
            for (std::uint32_t other = 0; other < sample.size(); ++other) {
                if (conflicts_.joined(vertex, other))
                    ++node.degree;
                else
                    node.free_weight += weights_[other];
            }
            whole_.push_back(node);
        }
    }

    Selection select(std::uint32_t runs) const {
        Selection best;
        std::vector<Node> graph = whole_;
        for (std::uint32_t run = 0; run < runs && !graph.empty(); ++run) {
            std::vector<std::uint32_t> set = delete_until_independent(graph);
            const std::uint32_t banned = lightest_free_set_among(set, graph);
            if (run == 0) best.after_deletion = weigh(set);
            while (add_or_exchange(set, graph)) {
            }
            if (run == 0) best.after_exchange = weigh(set);
            if (weigh(set) > weigh(best.vertices)) best.vertices = set;
            erase(graph, banned);
        }
        std::sort(best.vertices.begin(), best.vertices.end());
        best.weight = best.after_restarts = weigh(best.vertices);
        return best;
    }

private:
    struct Node {
        std::uint32_t vertex;
        std::uint32_t degree;
        std::int64_t free_weight;
    };

    static std::uint32_t lightest_free_set(const std::vector<Node>& nodes) {
        const auto lighter = [](const Node& left, const Node& right) { return left.free_weight < right.free_weight; };
        return std::min_element(nodes.begin(), nodes.end(), lighter)->vertex;
    }

    static std::uint32_t lightest_free_set_among(const std::vector<std::uint32_t>& set, std::vector<Node> graph) {
        std::erase_if(graph,
                      [&](const Node& node) { return !std::binary_search(set.begin(), set.end(), node.vertex); });
        return lightest_free_set(graph);
    }

    std::int64_t weigh(const std::vector<std::uint32_t>& set) const {
        std::int64_t weight = 0;
        for (const std::uint32_t vertex : set) weight += weights_[vertex];
        return weight;
    }

    void erase(std::vector<Node>& graph, std::uint32_t vertex) const {
        std::erase_if(graph, [&](const Node& node) { return node.vertex == vertex; });
        for (Node& node : graph) {
            if (conflicts_.joined(vertex, node.vertex))
                --node.degree;
            else
                node.free_weight -= weights_[vertex];
        }
    }

    std::vector<std::uint32_t> delete_until_independent(std::vector<Node> graph) const {
        while (std::any_of(graph.begin(), graph.end(), [](const Node& node) { return node.degree > 0; }))
            erase(graph, lightest_free_set(graph));
        std::vector<std::uint32_t> set(graph.size());
        std::transform(graph.begin(), graph.end(), set.begin(), [](const Node& node) { return node.vertex; });
        return set;
    }

    bool add_or_exchange(std::vector<std::uint32_t>& set, const std::vector<Node>& graph) const {
        std::optional<std::uint32_t> added;
        std::int64_t exchange_gain = 0;
        std::uint32_t exchange_in = 0;
        auto exchange_out = set.end();
        for (const Node& node : graph) {
            if (std::find(set.begin(), set.end(), node.vertex) != set.end()) continue;
            const auto blocks = [&](std::uint32_t member) { return conflicts_.joined(node.vertex, member); };
            const auto blocker = std::find_if(set.begin(), set.end(), blocks);
            if (blocker == set.end()) {
                if (!added || weights_[node.vertex] > weights_[*added]) added = node.vertex;
            } else if (weights_[node.vertex] - weights_[*blocker] > exchange_gain &&
                       std::none_of(blocker + 1, set.end(), blocks)) {
                exchange_gain = weights_[node.vertex] - weights_[*blocker];
                exchange_in = node.vertex;
                exchange_out = blocker;
            }
        }
        if (added)
            set.push_back(*added);
        else if (exchange_gain > 0)
            *exchange_out = exchange_in;
        return added || exchange_gain > 0;
    }

    PlainConflicts conflicts_;
    std::vector<std::int32_t> weights_;
    std::vector<Node> whole_;
};

}  // namespace weft
