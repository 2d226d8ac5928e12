#pragma once

#include <cstdint>
#include <vector>

#include "model/assembly/assembly.h"

namespace weft::placing {

enum class Role : std::uint8_t {
    stays,
    moves,
    to_edge,    ///< a connector that had no place on the board
    to_corner,  ///< a mounting hole or the like that had none
};

/// Where the moving parts start from.
enum class Start : std::uint8_t { nothing, design };

/// Locked and wired parts stay. So do connectors and parts without nets, unless they lie off the board or in a heap.
/// Stitching vias stay as long as the parts that they serve start from their places.
std::vector<Role> roles_of(const Assembly& assembly, Start start);

}  // namespace weft::placing
