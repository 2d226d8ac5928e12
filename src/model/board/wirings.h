#pragma once

#include <vector>

#include "model/board/items.h"

/// Wirings as sets of tracks and vias, which are told apart by their copper and their locks.
namespace weft::pcb {

/// Both keep the order of `these`.
Wiring without(const Wiring& these, const Wiring& those);
Wiring common(const Wiring& these, const Wiring& those);

inline Wiring joined(Wiring first, const Wiring& second) {
    first.append(second);
    return first;
}

/// `test` takes a track or a via.
Wiring those_of(const Wiring& wiring, const auto& test) {
    Wiring found;
    for (const Track& track : wiring.tracks)
        if (test(track)) found.tracks.push_back(track);
    for (const Via& via : wiring.vias)
        if (test(via)) found.vias.push_back(via);
    return found;
}

inline Wiring of_nets(const Wiring& wiring, const std::vector<bool>& nets) {
    return those_of(wiring, [&](const auto& item) { return item.net != no_net && nets[index(item.net)]; });
}

inline Wiring unlocked(const Wiring& wiring) {
    return those_of(wiring, [](const auto& item) { return item.lock == Lock::none; });
}

/// Marks the nets that have any of it.
void mark_nets(const Wiring& wiring, std::vector<bool>& nets);

/// With a track for each straight piece of those that are neither locked nor arcs.
Wiring in_segments(const Wiring& wiring);

}  // namespace weft::pcb
