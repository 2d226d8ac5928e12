#pragma once

#include "io/kicad/board/items.h"

namespace weft::pcb::kicad {

/// Just what KiCad plots for a drawing, a text, a dimension or the like, in the board's coordinates. It warns of what
/// it must leave out.
std::vector<Figure> ink_of(const Reading& reading, const Node& item, const Owner& owner);

}  // namespace weft::pcb::kicad
