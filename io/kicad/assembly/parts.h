#pragma once

#include <vector>

#include "io/kicad/board/items.h"
#include "model/assembly/assembly.h"

namespace weft::pcb::kicad {

/// The faces that copper on these layers keeps pads from. Inner layers count as both, for the sake of through pads.
placing::Sides sides_of(const Reading& reading, LayerSet layers);

/// Whether a pad is one of `Part::pins`.
bool is_pin(const Reading& reading, const Node& pad);

/// Adds what a rule area, or a drawing or text in copper or on Margin, keeps parts from, in the board's coordinates.
/// `margin` is the radius of a line on Margin.
void read_obstacle(const Reading& reading, const Node& item, const Owner& owner, Nanometres margin,
                   std::vector<placing::Shape>& shapes);

/// Its pins have the nets of `reading.board`, to which its pads are added. `rules` gives the sizes that shapes grow by.
placing::Part read_part(Reading& reading, const Node& footprint, const Board& rules);

/// Between two pads of the default class.
Nanometres pad_clearance(const Board& board);
Nanometres edge_clearance(const Board& board);

}  // namespace weft::pcb::kicad
