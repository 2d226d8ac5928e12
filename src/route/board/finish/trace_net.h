#pragma once

#include "route/board/finish/net_graph.h"
#include "route/board/state/obstacles.h"

namespace weft::pcb::finishing {

/// The graph of one net's added wiring, without its stubs, loops and doubled pieces. It misses contacts in which
/// copper merely grazes, so the caller must compare `joined_pads` before and after.
NetGraph trace_net(const Obstacles& obstacles, NetId net, const Wiring& wiring, std::span<const Pour* const> pours,
                   std::span<const Track> rails);

}  // namespace weft::pcb::finishing
