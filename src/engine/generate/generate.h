#pragma once

#include <cstdint>

#include "model/module/chip_layout.h"

namespace weft {

/// A square module with an array of chips in its centre. Lengths are in grid steps, shares from 0 to 1.
struct GeneratorOptions {
    std::int32_t size = 183;  ///< grid points a side
    std::int32_t rim = 40;    ///< width of the border that holds the I/O pins and no chip
    std::int32_t chips = 3;   ///< chips a side
    std::int32_t street = 4;  ///< least distance between the pins of neighbouring chips; even
    std::int32_t pitch = 2;   ///< distance between the pins of a chip; even
    std::int32_t nets = 500;
    double power = 0.2;     ///< share of each chip's sites that are power columns
    double io = 0.15;       ///< share of the nets that join a chip to a through pin in the rim
    double buses = 0.4;     ///< share of the other nets that run side by side between two chips
    double branched = 0.2;  ///< share of the nets still left that have three to six pins
    double reach = 1.5;     ///< mean number of steps from chip to chip between two pins of a net
    std::uint64_t seed = 1;
};

/// The same options give the same module with any compiler.
/// Throws std::invalid_argument, saying which option to change, if they cannot be met.
Module generate_module(const GeneratorOptions& options);

/// The chips of that module, and the rings of sites that its I/O pins are drawn from.
ChipLayout generate_layout(const GeneratorOptions& options);

}  // namespace weft
