#include "route/board/rework/cuts.h"

#include <set>

namespace weft::pcb {
namespace {

Obstacles with_drawn(const Obstacles& design, const Wiring& wiring) {
    Obstacles obstacles = design.without_wires();
    for (const Stroke& stroke : strokes_of(design.board(), wiring)) obstacles.add(stroke);
    return obstacles;
}

}  // namespace

void Cuts::make_room_for(const Wiring& pushers, const Obstacles& design) {
    const Obstacles obstacles = with_drawn(design, pushers);
    for (std::uint32_t k = 0; k < wiring_.tracks.size(); ++k) {
        const Track& track = wiring_.tracks[k];
        for (const Segment& line : segments_through(track.points)) {
            const Stroke own = Stroke::wire(line.from, line.to, track.width / 2, track.layer, track.net);
            obstacles.any_rival(own, [&](const Stroke& rival) {
                const Nanometres reach = 2 * own.radius + rival.radius + obstacles.rules().between(own, rival);
                if (rival.net != own.net)
                    cut_track(k, stretch_near(line, {rival.a, rival.b}, reach).value_or(Stretch{0, 1}));
                return false;
            });
        }
    }
    for (std::uint32_t k = 0; k < wiring_.vias.size(); ++k)
        if (obstacles.any_rival(stroke_of(board_, wiring_.vias[k]),
                                [&](const Stroke& rival) { return rival.net != wiring_.vias[k].net; }))
            cut_via(k);
}

Wiring Cuts::rest() const {
    Wiring rest;
    for (std::uint32_t k = 0; k < wiring_.tracks.size(); ++k) {
        const Track& track = wiring_.tracks[k];
        const auto cuts = stretches_.find(k);
        if (cuts == stretches_.end() || track.lock != Lock::none) {
            rest.tracks.push_back(track);
            continue;
        }
        if (track.points.size() != 2 || track.is_arc) continue;
        const Segment line{track.points[0], track.points[1]};
        const auto place = [&](double share) {
            return share <= 0 ? line.from : share >= 1 ? line.to : snapped(line.at(share), board_.resolution);
        };
        for (const auto [from, to] : uncovered(cuts->second))
            if ((to - from) * line.length() > static_cast<double>(track.width))
                rest.tracks.push_back({track.net, track.layer, track.width, {place(from), place(to)}});
    }
    for (std::uint32_t k = 0; k < wiring_.vias.size(); ++k)
        if (!lost_vias_[k] || wiring_.vias[k].lock != Lock::none) rest.vias.push_back(wiring_.vias[k]);
    return rest;
}

std::vector<std::array<NetId, 2>> clashing_nets(const Wiring& first, const Wiring& second, const Obstacles& design) {
    const Obstacles obstacles = with_drawn(design, second);
    std::set<std::array<NetId, 2>> found;
    for (const Stroke& stroke : strokes_of(design.board(), first))
        obstacles.any_rival(stroke, [&](const Stroke& rival) {
            if (rival.net != stroke.net) found.insert({stroke.net, rival.net});
            return false;
        });
    return {found.begin(), found.end()};
}

}  // namespace weft::pcb
