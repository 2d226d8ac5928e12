#pragma once

#include "io/kicad/board/items.h"
#include "io/kicad/board/lettering.h"

namespace weft::pcb::kicad {

// What KiCad takes where an item does not say.
inline constexpr Nanometres default_text_size = 1'524'000;
inline constexpr Nanometres default_line_width = 200'000;
inline constexpr Nanometres default_arrow_length = 1'270'000;

Lettering read_lettering(const Reading& reading, const Node& effects);
/// Empty if it is hidden.
std::string shown_text(const Reading& reading, const Node& item, const Owner& owner);
/// Takes a text from its anchor at the origin to its place on the board.
Placement placement_of_text(const Reading& reading, const Node& item, const Owner& owner);

/// From KiCad 6 on, a dimension gives only the points that it measures, and how far from them its bar is. This leads
/// from the one, along the bar, to the other.
Line dimension_lines(const Reading& reading, const Node& item);

}  // namespace weft::pcb::kicad
