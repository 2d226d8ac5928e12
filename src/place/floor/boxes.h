#pragma once

#include <algorithm>
#include <vector>

#include "model/assembly/assembly.h"

namespace weft::placing {

inline Nanometres from_mm(double length) { return static_cast<Nanometres>(length * millimetre); }

inline Nanometres grid_below(Nanometres value, Nanometres grid) { return value - ((value % grid) + grid) % grid; }
inline Nanometres grid_above(Nanometres value, Nanometres grid) { return -grid_below(-value, grid); }

inline Vec size_of(const Box& box) { return box.high - box.low; }
inline Vec centre_of(const Box& box) { return {(box.low.x + box.high.x) / 2, (box.low.y + box.high.y) / 2}; }
inline Box moved(const Box& box, Vec offset) { return {box.low + offset, box.high + offset}; }
inline bool holds(const Box& outer, const Box& inner) {
    return outer.low.x <= inner.low.x && outer.low.y <= inner.low.y && inner.high.x <= outer.high.x &&
           inner.high.y <= outer.high.y;
}
inline Vec clamped(Vec at, const Box& box) {
    return {std::clamp(at.x, box.low.x, box.high.x), std::clamp(at.y, box.low.y, box.high.y)};
}

// Areas are in square millimetres.
inline double area_of(const Box& box) { return in_mm(size_of(box).x) * in_mm(size_of(box).y); }
/// Boxes that only touch share none.
inline double shared_area(const Box& a, const Box& b) {
    const Nanometres width = std::min(a.high.x, b.high.x) - std::max(a.low.x, b.low.x);
    const Nanometres height = std::min(a.high.y, b.high.y) - std::max(a.low.y, b.low.y);
    return width > 0 && height > 0 ? static_cast<double>(width) * static_cast<double>(height) * 1e-12 : 0;
}
double area_of(const Figure& filled);

Figure filled_figure(const Box& box);

/// Boxes that cover the figure and `margin` round it, and follow a slanted or curved edge in steps of about `step`.
std::vector<Box> cover_with_boxes(const Figure& figure, Nanometres margin, Nanometres step);

/// Fewer boxes that cover the same, and little more: a row of pads becomes one.
std::vector<Box> merged(std::vector<Box> boxes);

}  // namespace weft::placing
