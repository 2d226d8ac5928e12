#pragma once

#include <array>
#include <span>

#include "model/board/board.h"

namespace weft::pcb {

/// Where the two wires of a differential pair start or end, in the order of its nets.
using PairEnds = std::array<Vec, 2>;

struct PairRun {
    std::array<std::vector<Vec>, 2> paths;
    bool is_crossed = false;  ///< the ends lie the other way round
};

/// Two paths, `pitch` apart, on either side of a line through the waypoints. Leads join them to the ends. Without `to`,
/// they stop beside the last waypoint, of which there is then at least one.
PairRun run_of_pair(const Board& board, const PairEnds& from, std::span<const Vec> waypoints,
                    const std::optional<PairEnds>& to, Nanometres pitch);

/// The ends of a run without `to`, moved apart to `pitch`, as for two vias.
PairEnds spread_ends(const Board& board, const PairRun& run, Nanometres pitch);

}  // namespace weft::pcb
