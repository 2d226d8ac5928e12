#pragma once

#include <set>

#include "route/pcb/pours/poured_board.h"

namespace weft::pcb {

/// The added wiring, less the vias, tracks and ends of tracks of these nets that join no pads which the rest or the
/// pours do not.
Wiring without_needless(const PouredBoard& poured, const std::set<NetId>& nets);

}  // namespace weft::pcb
