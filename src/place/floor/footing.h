#pragma once

#include <cstdint>
#include <vector>

#include "place/floor/boxes.h"

namespace weft::placing {

/// Bits for the room above each side of the board, and for the copper on each.
using Levels = std::uint8_t;
constexpr Levels above(Sides sides) { return sides; }
constexpr Levels copper_on(Sides sides) { return sides << 2U; }

/// Two claims may not overlap if they share a level.
struct Claim {
    Box box;
    Levels levels = 0;
};

/// What a part takes at one angle, round its origin.
struct Footing {
    std::vector<Claim> claims;  ///< the largest first
    Box bounds;
    Box halo;  ///< room that its wires want, which others may enter at a price
    Sides halo_sides = 0;
    std::vector<Claim> aprons;  ///< before each close row of pins, where others' copper would wall them in
    Box reach;                  ///< round all of these
};

/// How much is asked for. Each gives up something more than the one before, where the parts fit no other way.
enum class Fit : std::uint8_t {
    whole,
    overhanging,  ///< only copper must be within the outline
    by_pads,      ///< a part without a courtyard takes only the room above its pads
};

Footing footing_of(const Assembly& assembly, const Part& part, double degrees, Fit fit);

/// What the board itself takes, and all that lies outside it.
std::vector<Claim> obstacles_of(const Assembly& assembly, Fit fit);

/// A shield, or a part nearly as large as the board: others lie under it.
bool is_stacked_board(const Assembly& assembly, const Part& part);

}  // namespace weft::placing
