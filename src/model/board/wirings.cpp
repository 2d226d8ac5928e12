#include "model/board/wirings.h"

#include <algorithm>
#include <tuple>

namespace weft::pcb {
namespace {

auto identity_of(const Track* track) {
    return std::tie(track->net, track->layer, track->points, track->width, track->lock);
}
auto identity_of(const Via* via) { return std::tie(via->net, via->at, via->padstack, via->lock); }

/// Each of `those` answers for one of `these`.
template <class Copper>
std::vector<Copper> sifted(const std::vector<Copper>& these, const std::vector<Copper>& those, bool are_shared) {
    const auto is_before = [](const Copper* a, const Copper* b) { return identity_of(a) < identity_of(b); };
    std::vector<const Copper*> known;
    known.reserve(those.size());
    for (const Copper& item : those) known.push_back(&item);
    std::sort(known.begin(), known.end(), is_before);
    std::vector<std::size_t> used(known.size());
    std::vector<Copper> found;
    for (const Copper& item : these) {
        const auto [first, end] = std::equal_range(known.begin(), known.end(), &item, is_before);
        const bool is_shared = first != end && used[first - known.begin()]++ < static_cast<std::size_t>(end - first);
        if (is_shared == are_shared) found.push_back(item);
    }
    return found;
}

}  // namespace

Wiring without(const Wiring& these, const Wiring& those) {
    return {sifted(these.tracks, those.tracks, false), sifted(these.vias, those.vias, false)};
}

Wiring common(const Wiring& these, const Wiring& those) {
    return {sifted(these.tracks, those.tracks, true), sifted(these.vias, those.vias, true)};
}

void mark_nets(const Wiring& wiring, std::vector<bool>& nets) {
    for (const Track& track : wiring.tracks)
        if (track.net != no_net) nets[index(track.net)] = true;
    for (const Via& via : wiring.vias)
        if (via.net != no_net) nets[index(via.net)] = true;
}

Wiring in_segments(const Wiring& wiring) {
    Wiring parted{{}, wiring.vias};
    for (const Track& track : wiring.tracks) {
        if (track.is_arc || track.lock != Lock::none || track.points.size() <= 2) {
            parted.tracks.push_back(track);
            continue;
        }
        for (std::size_t k = 1; k < track.points.size(); ++k)
            parted.tracks.push_back({track.net, track.layer, track.width, {track.points[k - 1], track.points[k]}});
    }
    return parted;
}

}  // namespace weft::pcb
