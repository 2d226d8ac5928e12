#pragma once

#include <vector>

#include "geom/figure.h"

namespace weft::pcb {

/// A direction of length one.
struct Heading {
    double x = 0;
    double y = 0;

    static Heading from(Vec way);
    Heading left() const { return {-y, x}; }
    Vec times(double length) const;
    double along(Vec way) const { return x * static_cast<double>(way.x) + y * static_cast<double>(way.y); }
};

/// The line that runs `offset` to the left of a path of at least two points, with a corner for each of its own.
std::vector<Vec> beside(const std::vector<Vec>& path, double offset, Nanometres resolution);

/// The part of a path between two distances from its start. It may be empty.
std::vector<Vec> part_of(const std::vector<Vec>& path, double from, double to, Nanometres resolution);

}  // namespace weft::pcb
