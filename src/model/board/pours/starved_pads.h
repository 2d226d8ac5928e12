#pragma once

#include <vector>

#include "model/board/pours/pour.h"

namespace weft::pcb {

/// A pad that a pour joins by some thermal spokes, but by fewer than the rules ask for.
struct StarvedPad {
    std::uint32_t pad = 0;
    std::uint32_t plane = 0;
    int spokes = 0;  ///< with the tracks that count as one
    int needed = 0;
    const CustomRule* rule = nullptr;
};

/// Only a board with a rule book has any.
std::vector<StarvedPad> find_starved_pads(const FilledBoard& filled);

}  // namespace weft::pcb
