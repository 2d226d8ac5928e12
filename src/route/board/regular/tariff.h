#pragma once

#include "route/board/regular/link.h"

namespace weft::pcb::regular {

/// What steps and vias cost. Where the links cross each other too often to lie side by side, each layer gets one of
/// four directions, in proportion to the length that they need in each.
grids::SweepTariff tariff_for(const Grid& grid, std::span<const Link> links);

}  // namespace weft::pcb::regular
