#pragma once

#include <vector>

#include "route/board/state/board_state.h"

namespace weft::pcb {

/// Ways off a pad that keep clear of all that the design came with. They neck down where the class's width has no way,
/// and a pad between near neighbours gets many.
std::vector<Access> list_accesses(const BoardState& state, const Pad& pad);

/// A place on a track or via at which a wire may end, as a pad.
Pad spot_on(NetId net, Vec at, LayerSet layers, Nanometres radius);

/// Whether the wire comes near a pad of its net that is none of these.
bool nears_other_pad(const Obstacles& obstacles, const Stroke& stroke, std::span<const std::uint32_t> pads);

}  // namespace weft::pcb
