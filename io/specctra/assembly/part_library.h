#pragma once

#include "io/sexpr/source.h"
#include "model/assembly/assembly.h"

namespace weft::pcb::specctra {

/// Adds the gates and pools of the design's `part_library`. The parts must be there, with their images as footprints.
void read_part_library(const Source& source, placing::Assembly& assembly);

}  // namespace weft::pcb::specctra
