#pragma once

#include <string>
#include <string_view>

#include "io/specctra/specctra.h"
#include "model/assembly/assembly.h"

/// A Specctra design for the placer. `design` is what `parse_design` makes of `text`. All throw InputError.
namespace weft::pcb {

/// The parts are in the file's order, and the nets are those of `Board::nets`.
placing::Assembly read_specctra_assembly(std::string_view text, std::string_view file_name, const Design& design);

/// The design with the poses and the pins' nets of `placed`, which was read from it. Other bytes stay as they are.
std::string format_placed_design(std::string_view text, std::string_view file_name, const Design& design,
                                 const placing::Assembly& placed);

/// The same changes as a session, which repeats the design's wiring.
std::string format_placed_session(std::string_view text, std::string_view file_name, const Design& design,
                                  const placing::Assembly& placed);

/// The design without the tracks and vias that it neither fixes nor protects.
std::string without_loose_wiring(std::string_view text, std::string_view file_name, const Design& design);

/// The design with the wiring that its board now has, and `added`.
std::string format_wired_design(std::string_view text, std::string_view file_name, const Design& design,
                                const Wiring& added);

}  // namespace weft::pcb
