#include "route/board/pairs/beside.h"
#include "route/board/rework/shove.h"

namespace weft::pcb {
namespace {

/// The corners from a path's start to where it meets a line through `to` that runs along its piece from `last` on.
std::vector<Vec> lead_to(const Board& board, const std::vector<Vec>& path, std::size_t last, Vec to) {
    const Heading along = Heading::from(path[last + 1] - path[last]);
    const auto aside = [&](Vec at) { return along.left().along(to - at); };
    std::vector<Vec> lead(path.begin(), path.begin() + static_cast<std::ptrdiff_t>(last + 1));
    if (last > 0) {
        // The piece before it grows or shrinks, if it points at the line.
        const Vec before = path[last - 1];
        const double share = aside(before) / (aside(before) - aside(path[last]));
        lead.pop_back();
        if (std::isfinite(share) && share > 0) {
            lead.push_back(snapped(Segment{before, path[last]}.at(share), board.resolution));
            return lead;
        }
    }
    const double height = aside(lead.back());
    const double run = board.angles == Angles::right ? 0 : std::abs(height);
    lead.push_back(snapped(lead.back() + along.left().times(height) + along.times(run), board.resolution));
    return lead;
}

}  // namespace

void drag_joint(Skein& skein, std::size_t joint, Vec to) {
    skein.move_joint(joint, to);
    skein.joints[joint].is_fixed = true;
}

void drag_line(Skein& skein, std::size_t line, Vec from, Vec to) {
    const Board& board = skein.design().board();
    Skein::Line& own = skein.lines[line];
    std::vector<Vec> path = plain_path(own.track.points);
    std::size_t nearest = 0;
    for (std::size_t k = 1; k + 1 < path.size(); ++k)
        if (squared_distance(from, path[k], path[k + 1]) < squared_distance(from, path[nearest], path[nearest + 1]))
            nearest = k;
    const Vec along = path[nearest + 1] - path[nearest];
    std::vector<Vec> head = lead_to(board, path, nearest, to);
    std::ranges::reverse(path);
    std::vector<Vec> tail = lead_to(board, path, path.size() - 2 - nearest, to);
    if (dot(tail.back() - head.back(), along) < 0) {
        // The stretch has shrunk to nothing, so the line comes to a point.
        head.back() = doglegs(board, head[head.size() - 2], to)[0].end()[-2];
        tail.back() = doglegs(board, tail[tail.size() - 2], to)[0].end()[-2];
        head.push_back(to);
    }
    head.insert(head.end(), tail.rbegin(), tail.rend());
    own.track.points = plain_path(head);
    own.is_fixed = own.has_moved = true;
    for (const std::size_t joint : own.joints) skein.joints[joint].is_fixed = true;
}

}  // namespace weft::pcb
