#pragma once

#include <vector>

#include "model/board/board.h"

namespace weft::pcb {

/// By net, what KiCad adds to the length of the tracks: the heights of vias, and the ways from pads to their dies.
std::vector<double> lengths_beside_tracks(const Board& board, const Wiring& added);

/// By net, how much longer than its shortest tree a group or a rule wants it, as a share of that tree.
std::vector<double> wanted_detours(const Board& board);

}  // namespace weft::pcb
