#pragma once

#include <array>
#include <cstdint>

#include "model/run.h"

namespace weft {

/// How hard the top-down pass packs each pair. What it leaves is the next pair's, or the negotiation's.
struct Thoroughness {
    /// More pack a pair a little better, but conflicts grow with their square.
    std::size_t patterns_per_connection;
    /// Up to here all connections share one conflict graph. Beyond, it outgrows the cache and its steps are mostly
    /// serial.
    std::size_t most_in_one_graph;
    /// Restarts gain under 1% of weight each; the local search's first moves per vertex gain most of what it can.
    std::uint32_t restarts;
    std::uint32_t moves;
    /// A block makes no restarts: the same time gains more in its local search.
    std::uint32_t block_moves;
    /// Or early blocks fill some of their neighbours' room with long wires.
    bool places_shorter_half_first;
    /// In sites round the pins' box, for the second search of a connection.
    int far_margin;
    /// Each allows two more runs. Wires of many still get through a crowded pair, but failures take longer.
    int sweep_rounds;
    /// A pair is full once so few searches succeed. The longer connections that are left would fare worse.
    int least_success_percent;

    static Thoroughness of(Effort effort) {
        constexpr std::array<Thoroughness, 3> all{{{8, 300, 1, 1, 2, false, 30, 20, 15},
                                                   {12, 1024, 2, 2, 2, false, 60, 40, 4},
                                                   {12, 1024, 2, 2, 8, true, 60, 40, 0}}};
        return all[static_cast<std::size_t>(effort)];
    }
};

}  // namespace weft
