#pragma once

#include <array>
#include <cstdint>
#include <cstdlib>

#include "geom/figure.h"

namespace weft::pcb {

/// A place of the lattice on one layer, by its column and row.
struct Node {
    std::int32_t x = 0;
    std::int32_t y = 0;
    std::int32_t layer = 0;

    Vec steps() const { return {x, y}; }
    Node on(int other) const { return {x, y, other}; }
    std::uint64_t key() const { return (std::uint64_t(layer) << 48U) | (std::uint64_t(y) << 24U) | std::uint64_t(x); }

    friend auto operator<=>(const Node&, const Node&) = default;
};

/// To the eight neighbours, anticlockwise.
inline constexpr std::array<int, 8> step_x{1, 1, 0, -1, -1, -1, 0, 1};
inline constexpr std::array<int, 8> step_y{0, 1, 1, 1, 0, -1, -1, -1};

/// The lattice is cut into square tiles of this many nodes a side.
inline constexpr int tile_bits = 5;
inline constexpr int tile_side = 1 << tile_bits;
inline constexpr int tile_nodes = tile_side * tile_side;

inline int offset_in_tile(int x, int y) { return (y & (tile_side - 1)) << tile_bits | (x & (tile_side - 1)); }

}  // namespace weft::pcb
