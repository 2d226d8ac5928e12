#pragma once

#include "route/board/state/obstacles.h"

namespace weft::pcb {

/// Gives each pad that has too few thermal spokes a track into its pour. Where none fits, the new wiring that took the
/// spokes goes. Returns how many tracks it has laid. In haste it minds only the pads that surely have too few.
int feed_starved_pads(const Obstacles& design, Wiring& added, bool is_in_haste);

}  // namespace weft::pcb
