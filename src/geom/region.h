#pragma once

#include <array>
#include <vector>

#include "geom/figure.h"

namespace weft::pcb {

/// The core of a filled figure, with its edges sorted into level bands so that a point meets few of them.
class Region {
public:
    explicit Region(const Figure& figure);

    const Box& box() const { return box_; }

    /// Whether the point is inside, or at most `reach` away.
    bool is_near(Vec point, Nanometres reach) const;

private:
    std::size_t band_of(Nanometres y) const;

    Box box_;
    std::vector<std::vector<std::array<Vec, 2>>> bands_;
};

}  // namespace weft::pcb
