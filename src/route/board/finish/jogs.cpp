#include <algorithm>
#include <map>
#include <tuple>

#include "route/board/finish/finish.h"

namespace weft::pcb {
namespace {

/// Far below what any check forgives.
constexpr Nanometres longest_jog = 50;

}  // namespace

void drop_jogs(Wiring& added) {
    using Corner = std::tuple<NetId, int, Nanometres, Nanometres>;
    const auto corner = [](const Track& track, Vec at) { return Corner{track.net, track.layer, at.x, at.y}; };
    const auto is_jog = [](Vec a, Vec b) { return Box{a, a}.grown(longest_jog).meets({b, b}); };
    std::map<Corner, Vec> moved;
    for (Track& track : added.tracks)
        for (std::size_t k = 1; k < track.points.size(); ++k) {
            const auto earlier = moved.find(corner(track, track.points[k - 1]));
            const Vec kept = earlier == moved.end() ? track.points[k - 1] : earlier->second;
            if (kept != track.points[k] && is_jog(kept, track.points[k]))
                moved.emplace(corner(track, track.points[k]), kept);
        }
    if (moved.empty()) return;
    for (Track& track : added.tracks) {
        for (Vec& at : track.points)
            if (const auto found = moved.find(corner(track, at)); found != moved.end()) at = found->second;
        track.points.erase(std::unique(track.points.begin(), track.points.end(), is_jog), track.points.end());
    }
    std::erase_if(added.tracks, [](const Track& track) { return track.points.size() < 2; });
}

}  // namespace weft::pcb
