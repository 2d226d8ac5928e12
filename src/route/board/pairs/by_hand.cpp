#include "route/board/pairs/by_hand.h"

#include <numbers>

#include "route/board/pairs/beside.h"
#include "route/board/rework/skein.h"

namespace weft::pcb {
namespace {

Vec middle_of(const PairEnds& ends) { return Segment{ends[0], ends[1]}.at(0.5); }

/// Where the wires have come together, square to the ends and on the side of `towards`.
struct Gate {
    Gate(const PairEnds& ends, Vec towards, Nanometres pitch) {
        const Heading across = Heading::from(ends[1] - ends[0]).left();
        const double eighth = std::numbers::pi / 4;
        const double angle = eighth * std::round(std::atan2(across.y, across.x) / eighth) +
                             (across.along(towards - middle_of(ends)) < 0 ? std::numbers::pi : 0);
        heading = {std::cos(angle), std::sin(angle)};
        const double spread = std::abs(heading.left().along(ends[1] - ends[0]));
        const double stagger = std::abs(heading.along(ends[1] - ends[0]));
        inner = middle_of(ends) + heading.times((std::abs(spread - static_cast<double>(pitch)) + stagger) / 2);
        outer = inner + heading.times(static_cast<double>(pitch));
        first_is_left = heading.left().along(ends[0] - ends[1]) > 0;
    }

    Heading heading;
    Vec inner;
    Vec outer;
    bool first_is_left;
};

}  // namespace

PairRun run_of_pair(const Board& board, const PairEnds& from, std::span<const Vec> waypoints,
                    const std::optional<PairEnds>& to, Nanometres pitch) {
    const Gate start(from, waypoints.empty() ? middle_of(to.value()) : waypoints.front(), pitch);
    std::vector<Vec> line{start.inner, start.outer};
    const auto go_to = [&](Vec at) {
        const Heading heading = Heading::from(line.back() - line[line.size() - 2]);
        const auto straightness = [&](const std::vector<Vec>& leg) {
            return heading.along(Heading::from(leg[1] - leg[0]).times(millimetre));
        };
        const std::array<std::vector<Vec>, 2> legs = doglegs(board, line.back(), at);
        const std::vector<Vec>& leg = legs[straightness(legs[0]) >= straightness(legs[1]) ? 0 : 1];
        if (at != line.back()) line.insert(line.end(), leg.begin() + 1, leg.end());
    };
    for (const Vec at : waypoints)
        if (length_of(at - line.back()) > static_cast<double>(pitch)) go_to(at);
    PairRun run;
    if (to) {
        const Gate end(*to, line.back(), pitch);
        go_to(end.outer);
        line.push_back(end.inner);
        run.is_crossed = end.first_is_left == start.first_is_left;
    }
    line = plain_path(line);
    for (const int net : {0, 1}) {
        const double offset = static_cast<double>(pitch) / (start.first_is_left == (net == 0) ? 2 : -2);
        const std::vector<Vec> rail = beside(line, offset, board.resolution);
        std::vector<Vec> path = doglegs(board, from[net], rail.front())[0];
        path.insert(path.end(), rail.begin(), rail.end());
        if (to) {
            const std::vector<Vec> lead = doglegs(board, (*to)[net], rail.back())[0];
            path.insert(path.end(), lead.rbegin(), lead.rend());
        }
        run.paths[net] = plain_path(path);
    }
    return run;
}

PairEnds spread_ends(const Board& board, const PairRun& run, Nanometres pitch) {
    const PairEnds tips{run.paths[0].back(), run.paths[1].back()};
    const double more = std::max(0.0, (static_cast<double>(pitch) - length_of(tips[1] - tips[0])) / 2);
    const Heading apart = Heading::from(tips[1] - tips[0]);
    const Vec ahead = Heading::from(tips[0] - run.paths[0].end()[-2]).times(more);
    return {snapped(tips[0] + ahead - apart.times(more), board.resolution),
            snapped(tips[1] + ahead + apart.times(more), board.resolution)};
}

}  // namespace weft::pcb
