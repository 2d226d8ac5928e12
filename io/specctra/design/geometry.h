#pragma once

#include <vector>

#include "geom/figure.h"

namespace weft::pcb::specctra {

/// Mirrors x if asked, turns anticlockwise, then moves to `at`.
class Placement {
public:
    Placement(Vec at, double degrees, bool mirrored);

    Vec operator()(Vec point) const;
    Figure operator()(Figure figure) const;

private:
    Vec at_;
    double cos_;
    double sin_;
    bool mirrored_;
};

/// The area within the corners, or the line through them if they enclose nothing.
Figure polygon(std::vector<Vec> corners, Nanometres radius);

/// Corners on a circle, so close that the chords stay within a micrometre of it on any usual board.
std::vector<Vec> circle_corners(Vec centre, Nanometres radius);
/// Likewise for the shorter arc between two points.
std::vector<Vec> arc_corners(Vec from, Vec to, Vec centre);

/// The shorter side of the smallest rectangle round the figure, at any angle.
Nanometres narrow_side(const Figure& figure);

}  // namespace weft::pcb::specctra
