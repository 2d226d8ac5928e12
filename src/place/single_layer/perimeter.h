#pragma once

#include <optional>

#include "place/single_layer/part_line.h"

namespace weft::placing {

/// What counts in choosing a part's segment of the perimeter. Each weighs a length.
struct Criteria {
    double abscissa = 1;
    double ordinate = 1;
    double openness = 1;     ///< the part's size, for each end of the segment that is no concave corner
    double predecessor = 1;  ///< the distance to the part before it on the line
    double misfit = 1;       ///< between the segment's length and the part's
    double ties = 1;         ///< from its pins to those of their nets that are down, which also decides its turn
};

struct Growth {
    Criteria criteria;
    bool from_right = false;
    bool from_top = false;
    Nanometres pitch = 0;  ///< the room kept for each track
};

/// Lays the parts that move in the order of the line, outwards from a corner, each against the perimeter of those
/// before it. None if a part finds no room.
std::optional<Layout> grow_perimeter(const Problem& problem, const PartLine& line, const Growth& growth);

}  // namespace weft::placing
