#pragma once

#include <string>
#include <string_view>

#include "io/specctra/specctra.h"
#include "model/assembly/assembly.h"

namespace weft::pcb {

/// `design` was read from the same text. Nets keep its indices, and parts are in the file's order. A shape that needs
/// more room than `Assembly::clearance`, such as a bare hole, is grown by the difference. Throws InputError.
placing::Assembly read_kicad_assembly(std::string_view text, std::string_view file_name, const Design& design);

/// The text that `before` was read from, with the locks, poses and pins' nets of `after`. If the last two differ, the
/// zones lose their stored fills, which could short the pads.
std::string format_kicad_assembly(std::string_view text, std::string_view file_name, const Design& design,
                                  const placing::Assembly& before, const placing::Assembly& after);

/// Drops the tracks and vias that are not locked, with teardrops and tuning patterns. Throws InputError.
std::string without_kicad_wiring(std::string_view text, std::string_view file_name);

}  // namespace weft::pcb
