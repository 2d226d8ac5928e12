#pragma once

#include "io/kicad/kicad.h"
#include "model/artwork.h"

namespace weft::pcb {

/// Adds to the artwork of a KiCad board what no router needs to know exactly: copper text, the mask's openings but
/// those of tracks and vias, paste, legend, and the order. `design` was read from the text. Returns a warning for each
/// thing that is left out. Throws InputError.
std::vector<std::string> add_kicad_plot(const TextFile& source, const KicadProject& project, const Design& design,
                                        artwork::Artwork& artwork);

}  // namespace weft::pcb
