#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "model/ids.h"

namespace weft::placing {

/// Gates and the signals between them, after I. Nishioka's thesis (Osaka University, 1981).
class GateGraph {
public:
    /// By gate; none is zero.
    using Counts = std::map<std::uint32_t, int>;

    /// For each gate, its signals.
    explicit GateGraph(std::vector<std::vector<NetId>> signals);

    /// How many signals the gate shares with each other one.
    const Counts& first_order(std::uint32_t gate) const { return shared_[gate]; }
    /// How many the gate's neighbours share with each other one.
    Counts second_order(std::uint32_t gate) const;
    Counts affinities(std::uint32_t gate) const;

private:
    std::vector<Counts> shared_;
};

/// Deals `gates`, which are of one kind, to as few packages of `capacity` as hold them. Seeds are chosen far apart,
/// and then each package in turn gains the gate with the greatest affinity to those that it has.
std::vector<std::vector<std::uint32_t>> group_by_affinity(const GateGraph& graph, std::span<const std::uint32_t> gates,
                                                          std::size_t capacity);

}  // namespace weft::placing
