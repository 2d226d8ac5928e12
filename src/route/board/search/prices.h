#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

namespace weft::pcb {

/// Of a step along a row or column. All other costs are in these terms.
inline constexpr int step_cost = 10;
inline constexpr int diagonal_cost = 14;

/// Of a bend of 45 degrees. Cheaper bends let wires wriggle round each trace of a contest, and take up more room.
inline constexpr int bend_cost = 18;
/// Of a step on a plane, in percent, which keeps wires off one that has been opened unless they need it.
inline constexpr int plane_percent = 250;
/// No step costs more for its overlap, which keeps the queue short.
inline constexpr int most_sharing_cost = 8'000;

/// How many steps of wire a via takes the room of, which is what it pays in a crowded tile.
inline int steps_under_via(std::uint32_t layers) { return 8 * std::popcount(layers); }

/// What a search pays beyond length and bends.
struct Prices {
    enum class Overlap : std::uint8_t { priced, forbidden, ignored };

    int via = 0;
    int sharing = 0;  ///< for a step that is too near another net's wire, where there has been no contest yet
    int narrow = 0;   ///< for a step with any but the kit's first wire
    Overlap overlap = Overlap::priced;
    bool minds_history = true;
    /// The weight of the distance that is left. Above 100, a search is quicker and may miss the cheapest way.
    int greed_percent = 100;
    bool minds_directions = true;
    int own_sharing = 0;  ///< beyond `sharing`, for a step too near what the job itself has drawn

    int sharing_at(int history) const {
        return std::min(sharing * (step_cost + history) / step_cost, most_sharing_cost);
    }
};

}  // namespace weft::pcb
