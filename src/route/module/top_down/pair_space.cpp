#include "route/module/top_down/pair_space.h"

#include <algorithm>

#include "kernels/threads/parallel.h"

namespace weft {

PairSpace::PairSpace(ModuleRouting& routing, int pair, SpotBox dense, bool correct_junctions, Effort effort)
    : routing_(&routing),
      layers_(2 * pair + 2),
      occupancy_(routing, pair),
      dense_(dense),
      correct_junctions_(correct_junctions),
      how_(Thoroughness::of(effort)),
      pattern_weight_(2 * (routing.grid().points(0) + routing.grid().points(1)) + 16) {}

std::vector<ConnectionId> PairSpace::wired() const {
    const auto on_pair = [&](const Run& run) { return occupancy_.planes().holds_layer(run.layer); };
    std::vector<ConnectionId> ids;
    for (std::uint32_t k = 0; k < routing_->size(); ++k)
        if (const Path& path = (*routing_)[ConnectionId{k}].path;
            !path.empty() && !(*routing_)[ConnectionId{k}].is_locked && std::all_of(path.begin(), path.end(), on_pair))
            ids.push_back(ConnectionId{k});
    return attended(std::move(ids));
}

std::vector<ConnectionId> PairSpace::attended(std::vector<ConnectionId> ids) const {
    if (priority_) std::erase_if(ids, [&](ConnectionId id) { return routing_->priority(id) != *priority_; });
    return ids;
}

Zone PairSpace::zone(ConnectionId id) const {
    const bool from_inside = dense_.holds(routing_->spot((*routing_)[id].from));
    const bool to_inside = dense_.holds(routing_->spot((*routing_)[id].to));
    if (from_inside != to_inside) return Zone::crossing;
    return from_inside ? Zone::inner : Zone::outer;
}

void PairSpace::list_patterns(ConnectionId id, std::vector<LWire>& patterns) const {
    const Connection& connection = (*routing_)[id];
    list_l_wires(occupancy_.planes(), routing_->spot(connection.from), routing_->spot(connection.to),
                 how_.patterns_per_connection, index(id), patterns);
}

// The tracks are the channels of both layers, and then the rows of sites.
std::uint32_t PairSpace::track_count() const {
    const SiteGrid& grid = routing_->grid();
    return grid.channels(0) + grid.channels(1) + grid.sites(1);
}

std::int32_t PairSpace::describe(const LWire& pattern, std::uint32_t vertex, std::vector<Claim>& claims) const {
    const SiteGrid& grid = routing_->grid();
    Path& path = scratch_.local().path;
    pattern.trace(occupancy_.planes().pair, path);
    const auto take = [&](std::uint32_t track, std::uint32_t first, std::uint32_t last) {
        claims.push_back({vertex, track, first, last});
    };
    for (const Run& run : path)
        if (run.uses_channel()) take(run.axis() * grid.channels(0) + run.channel, run.first_cell(), run.last_cell());
    for_each_via(path,
                 [&](Spot spot, int, int) { take(grid.channels(0) + grid.channels(1) + spot.j, spot.i, spot.i); });
    return pattern_weight_ - length_of(path);
}

bool PairSpace::claim_pattern(ConnectionId id, const LWire& pattern) {
    Path path;
    path.reserve(4);
    pattern.trace(occupancy_.planes().pair, path);
    return occupancy_.claim(id, (*routing_)[id].ends(), path,
                            correct_junctions_ ? Junctions::bend_either : Junctions::refuse);
}

bool PairSpace::claim(ConnectionId id, Route& route) {
    return occupancy_.claim(id, route.ends, route.path,
                            correct_junctions_ ? Junctions::bend_newcomer : Junctions::refuse);
}

std::vector<std::vector<ConnectionId>> PairSpace::blockers(const std::vector<ConnectionId>& open) const {
    constexpr int nearness = 3;  // in sites; further wires are seldom what walls a pin in
    struct Stretch {
        int low;
        int high;
        ConnectionId owner;
    };
    const SiteGrid& grid = routing_->grid();
    std::array rows{std::vector<std::vector<Stretch>>(grid.sites(1)), std::vector<std::vector<Stretch>>(grid.sites(0))};
    for (const ConnectionId id : wired())
        for (const Run& run : (*routing_)[id].path)
            rows[run.axis()][run.uses_channel() ? run.channel : run.from.across(run.axis())].push_back(
                {run.low(), run.high(), id});

    std::vector<std::vector<ConnectionId>> found(open.size());
    for_each_index(open.size(), 8, [&](std::size_t k) {
        for (const PinId pin : {(*routing_)[open[k]].from, (*routing_)[open[k]].to}) {
            const Spot spot = routing_->spot(pin);
            for (int axis = 0; axis < 2; ++axis) {
                const int last_row = std::min(spot.across(axis) + 1, grid.sites(1 - axis) - 1);
                for (int row = std::max(0, spot.across(axis) - 2); row <= last_row; ++row)
                    for (const Stretch& stretch : rows[axis][row])
                        if (stretch.low - nearness <= spot.along(axis) && spot.along(axis) <= stretch.high + nearness)
                            found[k].push_back(stretch.owner);
            }
        }
    });
    return found;
}

std::int64_t PairSpace::square_runs() {
    std::int64_t squared = 0;
    for (std::uint32_t k = 0; k < routing_->size(); ++k)
        for (Run& run : routing_->path(ConnectionId{k}))
            squared += !(*routing_)[ConnectionId{k}].is_locked && occupancy_.square(run) ? 1 : 0;
    return squared;
}

}  // namespace weft
