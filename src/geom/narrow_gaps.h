#pragma once

#include "geom/polygons.h"
#include "geom/segment.h"

namespace weft::pcb {

/// Two edges that face each other across the outside, at less than a right angle. Mask checkers measure space so.
struct Gap {
    Segment one;
    Segment other;
};

/// Those narrower than `space`, of polygons that do not overlap.
std::vector<Gap> narrow_gaps(const Polygons& polygons, Nanometres space);

/// The part of the edge that lies outside `other`, and within `reach` of it.
std::optional<Stretch> stretch_facing(const Segment& edge, const Segment& other, Nanometres reach);

}  // namespace weft::pcb
