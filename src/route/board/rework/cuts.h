#pragma once

#include <array>
#include <map>

#include "geom/segment.h"
#include "route/board/state/obstacles.h"

namespace weft::pcb {

/// Pieces to take out of a wiring whose unlocked tracks are segments or arcs. Locked copper stays.
class Cuts {
public:
    Cuts(const Board& board, const Wiring& wiring) : board_(board), wiring_(wiring), lost_vias_(wiring.vias.size()) {}

    /// An arc goes as a whole.
    void cut_track(std::uint32_t track, Stretch stretch = {0, 1}) { stretches_[track].push_back(stretch); }
    void cut_via(std::uint32_t via) { lost_vias_[via] = true; }
    /// What is too near the pushers of other nets. `design` has no wires drawn.
    void make_room_for(const Wiring& pushers, const Obstacles& design);

    Wiring rest() const;

private:
    const Board& board_;
    const Wiring& wiring_;
    std::map<std::uint32_t, std::vector<Stretch>> stretches_;
    std::vector<bool> lost_vias_;
};

/// The nets of the first and of the second wiring that are too near each other.
std::vector<std::array<NetId, 2>> clashing_nets(const Wiring& first, const Wiring& second, const Obstacles& design);

}  // namespace weft::pcb
