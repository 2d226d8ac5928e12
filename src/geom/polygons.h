#pragma once

#include <polyclipping/clipper.hpp>
#include <vector>

#include "geom/figure.h"

namespace weft::pcb {

/// Anticlockwise outlines and clockwise holes, so that joining two lists unites what they cover.
using Polygons = ClipperLib::Paths;

/// An arc becomes chords that cut it by about this much.
inline constexpr Nanometres arc_tolerance = 3'000;

/// The figure with `margin` more all round, or less if it is negative.
Polygons polygons_of(const Figure& figure, Nanometres margin = 0);

/// Polygons that cover all within `margin` of the figure. Their sides touch the true outline, and their corners stand
/// off it by about `error`, as KiCad's do. `further` then moves the sides outwards.
Polygons covering(const Figure& figure, Nanometres margin, Nanometres error, Nanometres further = 0);

/// The smallest convex figure that covers the polygons, which are not empty.
Figure hull_of(const Polygons& polygons);

Polygons rectangle_of(const Box& box);
/// Of a ring's inside.
double area_of(const std::vector<Vec>& ring);

void append(Polygons& all, Polygons more);
Polygons without(const Polygons& whole, const Polygons& cut);
Polygons common(const Polygons& a, const Polygons& b);

/// These take polygons that do not overlap, as `without` and `common` give them.
Polygons grown(const Polygons& polygons, Nanometres margin, Nanometres tolerance = arc_tolerance);
/// Cuts the corners that `grown` would round, and so keeps at least the margin from all that was outside.
Polygons shrunk(const Polygons& polygons, Nanometres margin);
Figure figure_of(const Polygons& polygons);

/// Each connected part, as a filled figure whose first ring is its outline.
std::vector<Figure> parts_of(const Polygons& polygons);
/// Of what the two have in common.
std::vector<Figure> parts_of(const Polygons& a, const Polygons& b);

}  // namespace weft::pcb
