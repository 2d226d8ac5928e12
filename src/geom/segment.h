#pragma once

#include <optional>
#include <vector>

#include "geom/figure.h"

namespace weft::pcb {

/// Its ends may be the same point.
struct Segment {
    Vec from;
    Vec to;

    Box box() const { return Box{from, from}.including(to); }
    double length() const;
    /// The point that lies this share of the way along.
    Vec at(double share) const;
};

/// The straight pieces of a line through one or more points.
std::vector<Segment> segments_through(const std::vector<Vec>& points);

// These three are exact.

/// 1 if the point lies to the left of the line, -1 if to the right, and 0 if on it.
int side_of(const Segment& line, Vec point);
/// Whether each passes from one side of the other to the other side.
bool cross(const Segment& a, const Segment& b);
/// Whether they are no further apart than `reach`, which is not negative.
bool within(const Segment& a, const Segment& b, Nanometres reach);

// These use floating point, and are good to about a nanometre.

struct Approach {
    double distance = 0;
    Vec middle;
};
Approach nearest_approach(const Segment& a, const Segment& b);

/// A part of a segment, in shares of its length.
struct Stretch {
    double from = 0;
    double to = 0;
};
/// The part of `line` that lies within `reach` of `other`.
std::optional<Stretch> stretch_near(const Segment& line, const Segment& other, Nanometres reach);
/// What the stretches leave of a whole segment.
std::vector<Stretch> uncovered(std::vector<Stretch> stretches);

/// The part of the line that lies in the box.
std::optional<Stretch> stretch_within(const Segment& line, const Box& box);

}  // namespace weft::pcb
