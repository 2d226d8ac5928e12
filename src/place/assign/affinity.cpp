#include "place/assign/affinity.h"

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

namespace weft::placing {
namespace {

/// What a shared signal counts for against one that a neighbour shares. The thesis's value.
constexpr int first_order_weight = 10;

using Gates = std::set<std::uint32_t>;

/// The seed, and whole rings of `open` gates around it for as long as they fit into a package.
Gates surroundings(const GateGraph& graph, std::uint32_t seed, const Gates& open, std::size_t capacity) {
    const auto add_open = [&](const GateGraph::Counts& near, Gates& gates) {
        for (const auto& [gate, count] : near)
            if (open.contains(gate)) gates.insert(gate);
    };
    Gates inner{seed};
    Gates outer = inner;
    add_open(graph.first_order(seed), outer);
    if (outer.size() == 1) add_open(graph.second_order(seed), outer);
    while (outer.size() < capacity && outer.size() > inner.size()) {
        inner = outer;
        for (const std::uint32_t gate : inner) add_open(graph.first_order(gate), outer);
    }
    return outer.size() <= capacity ? outer : inner;
}

/// Those with the most neighbours of their kind, but none from the surroundings of another.
std::vector<std::uint32_t> seeds_of(const GateGraph& graph, const Gates& gates, std::size_t capacity) {
    std::vector<std::pair<std::ptrdiff_t, std::uint32_t>> ranking;
    for (const std::uint32_t gate : gates) {
        const GateGraph::Counts& near = graph.first_order(gate);
        ranking.emplace_back(
            -std::count_if(near.begin(), near.end(), [&](const auto& other) { return gates.contains(other.first); }),
            gate);
    }
    std::sort(ranking.begin(), ranking.end());
    // No seed takes more than a package's worth, so there are enough.
    std::vector<std::uint32_t> seeds;
    Gates open = gates;
    for (const auto& [rank, gate] : ranking) {
        if (seeds.size() * capacity >= gates.size()) break;
        if (!open.contains(gate)) continue;
        seeds.push_back(gate);
        for (const std::uint32_t taken : surroundings(graph, gate, open, capacity)) open.erase(taken);
    }
    return seeds;
}

}  // namespace

GateGraph::GateGraph(std::vector<std::vector<NetId>> signals) : shared_(signals.size()) {
    std::map<NetId, Gates> gates_on;
    for (std::uint32_t gate = 0; gate < signals.size(); ++gate)
        for (const NetId net : signals[gate]) gates_on[net].insert(gate);
    for (const auto& [net, gates] : gates_on)
        for (const std::uint32_t a : gates)
            for (const std::uint32_t b : gates)
                if (a != b) ++shared_[a][b];
}

GateGraph::Counts GateGraph::second_order(std::uint32_t gate) const {
    Counts counts;
    for (const auto& neighbour : shared_[gate])
        for (const auto& [other, count] : shared_[neighbour.first])
            if (other != gate) counts[other] += count;
    return counts;
}

GateGraph::Counts GateGraph::affinities(std::uint32_t gate) const {
    Counts counts = second_order(gate);
    for (const auto& [other, count] : shared_[gate]) counts[other] += first_order_weight * count;
    return counts;
}

std::vector<std::vector<std::uint32_t>> group_by_affinity(const GateGraph& graph, std::span<const std::uint32_t> gates,
                                                          std::size_t capacity) {
    Gates left(gates.begin(), gates.end());
    std::vector<std::vector<std::uint32_t>> groups;
    for (const std::uint32_t seed : seeds_of(graph, left, capacity)) {
        groups.push_back({seed});
        left.erase(seed);
    }
    std::map<std::uint32_t, GateGraph::Counts> affinities;
    for (const std::uint32_t gate : left) affinities[gate] = graph.affinities(gate);
    for (std::size_t size = 1; !left.empty(); ++size) {
        std::map<std::uint32_t, std::size_t> group_of;
        for (std::size_t k = 0; k < groups.size(); ++k)
            for (const std::uint32_t gate : groups[k]) group_of[gate] = k;
        std::vector<std::tuple<int, std::uint32_t, std::size_t>> offers;
        for (const std::uint32_t gate : left) {
            std::map<std::size_t, int> sums;
            for (const auto& [other, affinity] : affinities[gate])
                if (const auto found = group_of.find(other); found != group_of.end()) sums[found->second] += affinity;
            for (const auto& [group, sum] : sums) offers.emplace_back(-sum, gate, group);
        }
        std::sort(offers.begin(), offers.end());
        for (const auto& [rank, gate, group] : offers)
            if (groups[group].size() == size && left.erase(gate) > 0) groups[group].push_back(gate);
        for (std::vector<std::uint32_t>& group : groups)
            if (group.size() == size && !left.empty()) group.push_back(left.extract(left.begin()).value());
    }
    return groups;
}

}  // namespace weft::placing
