#pragma once

#include "engine/files/design_files.h"
#include "engine/routing/screening.h"
#include "model/selection.h"

namespace weft::engine {

/// Adds the return vias and stitching vias that the rules ask for, as far as they do no harm. `check` is of the board
/// before, and then of the board after.
void add_ground_vias(const pcb::Board& board, pcb::Wiring& added, pcb::BoardCheck& check, const Bounds& bounds,
                     const Warn& warn);

/// The same for teardrops.
void add_teardrops(pcb::Board& board, const pcb::Wiring& added, pcb::BoardCheck& check, const Bounds& bounds = {});

/// Those that are not in the board's file. They follow from its wires, as its fills do.
void drop_new_teardrops(pcb::Board& board);

}  // namespace weft::engine
