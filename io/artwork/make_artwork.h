#pragma once

#include "model/artwork.h"
#include "model/module/module.h"
#include "model/module/wiring.h"

namespace weft::artwork {

/// The pours are the `saved_fills` if there are any, and else filled afresh. Unless the design `tells_holes`, each pad
/// on several layers is taken to have a hole of unknown size. A KiCad board's artwork still lacks its plot; a Specctra
/// board's mask and paste have the shapes of its pads.
Artwork board_artwork(const pcb::Board& board, const pcb::Wiring& added, bool tells_holes,
                      const std::vector<pcb::Plane>& saved_fills = {});

/// The via's own drill, or else the one in a name such as Via[0-1]_800:400_um; 0 if neither tells.
Nanometres drill_of(const pcb::Padstack& via);

/// What a module's grid is made in.
struct ModuleSizes {
    Nanometres pitch = 0;  ///< between neighbouring grid points
    Nanometres width = 0;
    Nanometres land = 0;  ///< the diameter of the copper of a via or a column
    Nanometres drill = 0;
};

/// The wires must be legal, and lie within `pairs` plane pairs.
Artwork module_artwork(const Module& module, const Wiring& wiring, int pairs, const ModuleSizes& sizes);

}  // namespace weft::artwork
