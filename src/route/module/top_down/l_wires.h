#pragma once

#include <cstdint>
#include <vector>

#include "route/module/search/pair_planes.h"
#include "route/module/state/path.h"

namespace weft {

/// A wire of one or two runs in channels. A run uses a channel beside its pin, or the next one out, which it reaches
/// by a stub: a link on the other layer and a via.
struct LWire {
    Spot from;
    Spot to;
    Spot corner;  ///< the via between the two runs, or `to` for a straight wire
    std::int32_t first_channel = 0;
    std::int32_t second_channel = 0;
    std::int32_t first_axis = 0;

    /// Overwrites `path` with this wire's runs.
    void trace(int pair, Path& path) const;
};

/// Appends up to `most` L-wires that are free on the pair, short ones first, in as many different channels as it can.
/// `salt` settles ties, so that connections do not all favour the same side.
void list_l_wires(const PairPlanes& planes, Spot from, Spot to, std::size_t most, std::uint64_t salt,
                  std::vector<LWire>& wires);

}  // namespace weft
