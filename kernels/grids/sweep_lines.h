#pragma once

#include "kernels/grids/layer_sweep.h"

/// The vector loops of `LayerSweep`.
namespace weft::grids {

struct SweptBand {
    const Band& band;
    const SweepTariff& tariff;
    std::size_t lanes = 0;
    std::span<const std::size_t> line_starts;
    Cost* words = nullptr;
};

/// Turns a grid's words into prices, and leaves nothing on arriving anywhere.
void price_points(const SweptBand& swept);

/// Carries what is left from line to line, either way. `runs` is room to work in.
void sweep_lines(const SweptBand& swept, int from_line, int to_line, std::vector<Cost>& runs);

}  // namespace weft::grids
