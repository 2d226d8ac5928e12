#pragma once

#include <span>

#include "kernels/random.h"
#include "route/pcb/net_search.h"

namespace weft::pcb {

/// Takes out what holds the sorted `clashing` strokes, or sometimes more, and joins all that is apart then.
NetRoute reroute(NetSearch& search, NetRoute route, std::span<const Stroke> clashing, Random& random);

/// Joins one piece, chosen at random, to another.
NetRoute with_one_more(NetSearch& search, const NetRoute& route, Random& random);

/// The route without the branches that hold the sorted `clashing` strokes.
NetRoute without_clashes(const BranchMaker& maker, NetRoute route, std::span<const Stroke> clashing);

/// Tries another way for each branch, and for the branches round each junction. Empty if none is cheaper.
NetRoute improve(NetSearch& search, NetRoute route, Random& random);

}  // namespace weft::pcb
