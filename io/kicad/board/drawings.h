#pragma once

#include <optional>
#include <vector>

#include "io/kicad/board/reading.h"

namespace weft::pcb::kicad {

using Line = std::vector<Vec>;

/// A line, arc, circle, rectangle, polygon or curve.
struct Drawing {
    Line line;  ///< ends where it starts if it is closed
    Nanometres width = 0;
    bool is_filled = false;

    Figure figure() const;
};

/// Nothing if the item is no such thing.
std::optional<Drawing> read_drawing(const Reading& reading, const Node& item);

/// The corners and arcs of an item's `pts`.
Line read_corners(const Reading& reading, const Node& item);
/// From `start` by way of `mid` to `end`.
Line read_arc(const Reading& reading, const Node& item);

/// Corners of an arc round `centre`, anticlockwise, with both its ends.
Line arc_from(Vec start, Vec centre, double degrees);
Line rectangle(const Box& box);

}  // namespace weft::pcb::kicad
