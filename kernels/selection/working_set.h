#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "kernels/selection/conflict_graph.h"

namespace weft {

/// An independent set under change, which knows for every vertex what taking it in would gain.
class WorkingSet {
public:
    WorkingSet() = default;

    /// Starts empty. The graph and the weights must outlive the set.
    WorkingSet(const ConflictGraph& graph, std::span<const std::int32_t> weights)
        : graph_(&graph), weights_(weights), gains_(weights.begin(), weights.end()), held_(graph.size()) {}

    const ConflictGraph& graph() const { return *graph_; }
    std::int64_t weight() const { return weight_; }
    std::int64_t weight_of(std::uint32_t vertex) const { return weights_[vertex]; }
    bool holds(std::uint32_t vertex) const { return held_[vertex] != 0; }

    /// The vertex's weight less that of the members that it would evict. For a member, 0.
    std::int64_t gain(std::uint32_t vertex) const { return gains_[vertex]; }

    /// The caller removes the members next to `vertex`, before or straight after.
    void add(std::uint32_t vertex) {
        const std::int64_t weight = weights_[vertex];
        const std::span gains(gains_);
        for (const std::uint32_t other : graph_->neighbours(vertex)) gains[other] -= weight;
        gains[vertex] -= weight;
        held_[vertex] = 1;
        weight_ += weight;
    }

    /// Calls `relieved(neighbour, its new gain)` for every neighbour.
    template <class Visit>
    void remove(std::uint32_t vertex, Visit relieved) {
        const std::int64_t weight = weights_[vertex];
        const std::span gains(gains_);
        for (const std::uint32_t other : graph_->neighbours(vertex)) relieved(other, gains[other] += weight);
        gains[vertex] += weight;
        held_[vertex] = 0;
        weight_ -= weight;
    }

    void remove(std::uint32_t vertex) {
        remove(vertex, [](std::uint32_t /*neighbour*/, std::int64_t /*gain*/) {});
    }

    /// Flips commute, so any order leads from one independent set to another.
    void flip(std::uint32_t vertex) { holds(vertex) ? remove(vertex) : add(vertex); }

    /// Calls `visit` for each member next to `vertex`, which is not one itself.
    template <class Visit>
    void for_each_blocker(std::uint32_t vertex, Visit visit) const {
        std::int64_t unfound = weights_[vertex] - gains_[vertex];
        if (unfound == 0) return;
        const std::span held(held_);
        for (const std::uint32_t other : graph_->neighbours(vertex)) {
            if (held[other] == 0) continue;
            visit(other);
            unfound -= weights_[other];
            if (unfound == 0) return;
        }
    }

    /// Ascending.
    std::vector<std::uint32_t> members() const {
        std::vector<std::uint32_t> members;
        for (std::uint32_t vertex = 0; vertex < held_.size(); ++vertex)
            if (holds(vertex)) members.push_back(vertex);
        return members;
    }

    /// For each vertex, 1 if just one of the two sets holds it, else 0.
    std::vector<std::uint8_t> differences(const WorkingSet& other) const {
        std::vector<std::uint8_t> differences(held_.size());
        std::transform(held_.begin(), held_.end(), other.held_.begin(), differences.begin(), std::bit_xor<>());
        return differences;
    }

private:
    const ConflictGraph* graph_ = nullptr;
    std::span<const std::int32_t> weights_;
    std::vector<std::int64_t> gains_;
    std::vector<std::uint8_t> held_;
    std::int64_t weight_ = 0;
};

}  // namespace weft
