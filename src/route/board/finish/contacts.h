#pragma once

#include <cstdint>
#include <vector>

#include "kernels/graphs/disjoint_sets.h"
#include "route/board/state/obstacles.h"
#include "route/board/state/pours.h"

namespace weft::pcb::finishing {

/// Tells from shapes alone which pads of a net are joined, as a proof that does not trust the net's graph.
class PadContacts {
public:
    /// `own` are the net's obstacles, in their order.
    PadContacts(const Obstacles& obstacles, NetId net, const std::vector<const Obstacle*>& own,
                std::vector<const Pour*> pours);

    /// For each of the net's pads, the first one that it is joined to.
    std::vector<std::uint32_t> joined_pads(const std::vector<Stroke>& added) const;

private:
    std::uint32_t number_of(const Obstacle& obstacle) const;

    const Obstacles* obstacles_;
    NetId net_;
    std::vector<std::uint32_t> items_;  ///< rising, so pads come first
    std::size_t pad_count_ = 0;
    std::vector<const Pour*> planes_;
    DisjointSets fixed_{0};  ///< over the items, and after those the planes
};

}  // namespace weft::pcb::finishing
