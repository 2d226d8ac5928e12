#include "route/module/state/adoption.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "kernels/graphs/disjoint_sets.h"
#include "kernels/selection/conflict_graph.h"
#include "route/module/state/tracing.h"

namespace weft {
namespace {

/// Squares the runs that would meet in the gap of a pin. Runs that cannot be squared, or were slanted in the wire,
/// have the first right to the gap.
void settle_gaps(const Wiring& wiring, std::vector<Path>& paths) {
    std::set<std::pair<Spot, int>> taken;
    for (const bool first_right : {true, false}) {
        for (std::size_t k = 0; k < paths.size(); ++k) {
            const auto settle = [&](Run& run, Spot pin, Point end, Point next) {
                const bool left_along = run.axis() == 0 ? end.x != next.x : end.y != next.y;
                if (!run.takes_gap_of(pin) || (left_along || run.shape != Shape::slanted) != first_right) return;
                if (!taken.emplace(pin, run.layer).second && run.shape == Shape::slanted) run.shape = Shape::square;
            };
            const std::vector<Point>& corners = wiring[k].corners;
            settle(paths[k].front(), paths[k].front().from, corners.front(), corners[1]);
            settle(paths[k].back(), paths[k].back().to, corners.back(), corners[corners.size() - 2]);
        }
    }
}

/// Which paths want the same cell or gap. Sites need no test: those of a legal wire are its own.
ConflictGraph find_clashes(const std::vector<Path>& paths) {
    std::map<std::pair<int, int>, std::uint32_t> tracks;  // by layer and line of points
    std::vector<Claim> claims;
    for (std::uint32_t k = 0; k < paths.size(); ++k) {
        for (const Run& run : paths[k]) {
            const auto take = [&](int line, std::uint32_t first, std::uint32_t last) {
                claims.push_back({k, tracks.try_emplace({run.layer, line}, tracks.size()).first->second, first, last});
            };
            if (run.uses_channel()) take(2 * run.channel + 1, run.first_cell(), run.last_cell());
            for (const Spot end : {run.from, run.to})
                if (run.takes_gap_of(end)) take(2 * end.across(run.axis()), run.low(), run.low());
        }
    }
    return {static_cast<std::uint32_t>(paths.size()), static_cast<std::uint32_t>(tracks.size()), claims};
}

}  // namespace

std::size_t adopt_wires(ModuleRouting& routing, const Wiring& wiring) {
    std::vector<Path> paths;
    paths.reserve(wiring.size());
    for (const Wire& wire : wiring) paths.push_back(path_of(wire.corners));
    settle_gaps(wiring, paths);
    const ConflictGraph clashes = find_clashes(paths);

    DisjointSets pieces(routing.module().pins.size());
    DisjointSets given_pieces = pieces;
    std::size_t open = routing.size();
    std::vector<int> degree(routing.module().pins.size());
    std::vector<bool> kept(paths.size());
    std::map<NetId, std::vector<Connection>> by_net;
    for (std::uint32_t k = 0; k < paths.size(); ++k) {
        const PinId from = *routing.pin_at(paths[k].front().from);
        const PinId to = *routing.pin_at(paths[k].back().to);
        open -= given_pieces.join(index(from), index(to)) && open > 0 ? 1 : 0;
        const auto rivals = clashes.neighbours(k);
        kept[k] = is_drawable(paths[k], routing.grid()) && routing.via_sites().allows(paths[k]) &&
                  std::none_of(rivals.begin(), rivals.end(), [&](std::uint32_t rival) { return kept[rival]; }) &&
                  std::max(degree[index(from)], degree[index(to)]) < most_wires_at_pin &&
                  pieces.join(index(from), index(to));
        if (!kept[k]) continue;
        ++degree[index(from)];
        ++degree[index(to)];
        by_net[wiring[k].net].push_back({from, to, std::move(paths[k]), wiring[k].is_locked});
    }
    for (auto& [net, connections] : by_net) {
        std::reverse(connections.begin(), connections.end());
        routing.reconnect(net, std::move(connections));
    }
    return open;
}

}  // namespace weft
