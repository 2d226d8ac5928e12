#pragma once

#include <string>

#include "io/kicad/writing/writing.h"

namespace weft::pcb::kicad {

/// What KiCad takes where a zone does not say.
inline constexpr Nanometres default_least_width = 254'000;

/// Keeps the fill that the zone has, and where it is. The zone has the last entry, and its planes are added next.
void note_fill(Reading& reading, const Node& zone);

/// Keeps where the pads and vias with optional lands list those that pours need.
void note_land_sites(Reading& reading);

/// Puts fresh fills in the place of the saved ones.
/// Returns the fills of the planes that are not in the text, by their places on the board.
std::map<std::uint32_t, std::string> write_fills(const Design& design, const Wiring& added, const std::string& line_end,
                                                 Splices& splices);

}  // namespace weft::pcb::kicad
