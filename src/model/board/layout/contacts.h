#pragma once

#include <vector>

#include "model/board/layout/layout.h"

namespace weft::pcb {

/// For each item of a layout, those before it that it joins.
using Contacts = std::vector<std::vector<std::uint32_t>>;

/// Within each net, by copper or through a part's jumper. Pours are left out.
Contacts find_contacts(const Layout& layout);

/// A drawing with a net must be connected, like a pad.
Pad as_drawing(const Graphic& graphic, NetId net);

/// Gives tracks, vias and loose drawings the net of the pads that they lead to, if those agree, and one net if they
/// lead to none. KiCad does so when it opens a board. Returns how many tracks and vias had another net.
int adopt_nets(Board& board);

}  // namespace weft::pcb
