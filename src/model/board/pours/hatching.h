#pragma once

#include "geom/polygons.h"
#include "model/board/items.h"

namespace weft::pcb {

/// The holes of a hatched pour, to be cut from `centres`: the places of a round pen of the least width that draws it.
/// A hole that would leave one of `kept` hanging in the air is left out.
Polygons hatch_holes(const Plane& plane, const Polygons& centres, const std::vector<Figure>& kept, Nanometres error);

}  // namespace weft::pcb
