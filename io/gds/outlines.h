#pragma once

#include "geom/polygons.h"

/// Copper as the polygons of a mask.
namespace weft::gds {

/// Its curves become chords within them, so that no gap shrinks. Its straight sides are rounded outwards, so that no
/// line does.
pcb::Polygons outline_of(const pcb::Figure& figure);

/// The union of one net's copper on a layer, with the wedges and slits filled that are narrower than `space`. A disc of
/// that radius reaches none of what is added, so no other net has come nearer.
pcb::Polygons without_notches(const pcb::Polygons& copper, pcb::Nanometres space);

/// Rings without holes, of no more than so many corners, that cover the same.
std::vector<std::vector<pcb::Vec>> rings_of(const pcb::Polygons& polygons, std::size_t most_corners);

}  // namespace weft::gds
