#pragma once

#include <functional>

#include "geom/narrow_gaps.h"

/// Copper as the polygons of a mask.
namespace weft::gds {

/// Its curves become chords within them, so that no gap shrinks. Its straight sides are rounded outwards, so that no
/// line does.
pcb::Polygons outline_of(const pcb::Figure& figure);

/// Whether copper may be added there, which lies against the two edges.
using MayFill = std::function<bool(const pcb::Figure& filling, const pcb::Gap& gap)>;

/// The union of one net's copper on a layer, with the wedges and slits filled that are narrower than `space`.
pcb::Polygons without_notches(const pcb::Polygons& copper, pcb::Nanometres space, const MayFill& may_fill);

/// With the spikes cut off that are narrower than `line`, but for those of `kept`. What would fall apart stays whole.
pcb::Polygons without_spikes(const pcb::Polygons& whole, pcb::Nanometres line, const pcb::Polygons& kept);

/// Rings without holes, of no more than so many corners, that cover the same.
std::vector<std::vector<pcb::Vec>> rings_of(const pcb::Polygons& polygons, std::size_t most_corners);

}  // namespace weft::gds
