#pragma once

#include <optional>

#include "model/artwork.h"

namespace weft::artwork {

/// Between the copper of two nets. Columns without a net count as different ones, as they may carry any supply.
struct Gap {
    Nanometres size = 0;
    int layer = 0;
    Vec at;
    NetId first = no_net;
    NetId second = no_net;
};

/// The least gap of a module's artwork, or none if all are wider than `reach`. Its figures must be discs, and lines
/// that run along the axes.
std::optional<Gap> least_gap(const Artwork& artwork, Nanometres reach);

}  // namespace weft::artwork
