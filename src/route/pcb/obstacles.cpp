#include "route/pcb/obstacles.h"

#include "route/pcb/lattice.h"

namespace weft::pcb {
namespace {

constexpr int wires_per_bin = 6;
constexpr Nanometres most_bins_across = 1024;
/// Lets copper lie at exactly its clearance, whatever the rounding.
constexpr double rounding = 0.01;

/// Whether two wires share an end, and leave it at no less than a right angle.
bool part_at_an_end(const Stroke& p, const Stroke& q) {
    const auto parts = [](Vec at, Vec to, Vec other_at, Vec other_to) {
        return at == other_at && dot(to - at, other_to - at) <= 0;
    };
    return !p.is_via() && !q.is_via() &&
           (parts(p.a, p.b, q.a, q.b) || parts(p.a, p.b, q.b, q.a) || parts(p.b, p.a, q.a, q.b) ||
            parts(p.b, p.a, q.b, q.a));
}

Nanometres bin_side(const Board& board) {
    const Box box = board.area.box();
    return std::max(wires_per_bin * common_wire_pitch(board),
                    std::max(box.high.x - box.low.x, box.high.y - box.low.y) / most_bins_across + 1);
}

}  // namespace

Obstacles::Obstacles(const Board& board)
    : board_(&board),
      rules_(board),
      fixed_(list_obstacles(board, rules_)),
      most_room_(std::max(rules_.reach(), least_between_links)),
      fixed_bins_(board.area.box(), bin_side(board)),
      drawn_(board.area.box(), bin_side(board)) {
    for (const Pad& pad : board.pads)
        if (pad.tie != 0 || (pad.is_castellated && pad.hole)) gates_.emplace(pad.net, &pad);
    for (std::uint32_t k = 0; k < fixed_.size(); ++k) {
        const Figure& figure = fixed_[k].figure;
        const std::vector<Vec>& points = figure.rings[0];
        const bool is_line = !figure.filled && points.size() == 2;
        fixed_bins_.insert(is_line ? Sweep::along(points[0], points[1], figure.radius) : Sweep{fixed_[k].box}, k);
    }
}

bool Obstacles::is_let_through(const Obstacle& obstacle, const Stroke& wire) const {
    const bool is_own_tie =
        obstacle.graphic != nullptr && std::ranges::count(obstacle.graphic->tied_nets, wire.net) > 0;
    if (wire.is_via() || (!is_own_tie && obstacle.sort != Obstacle::Sort::edge)) return false;
    for (auto [gate, last] = gates_.equal_range(wire.net); gate != last; ++gate)
        for (const Vec end : {wire.a, wire.b}) {
            const Pad& pad = *gate->second;
            if (is_own_tie
                    ? pad.tie != 0 && gap_to(pad.figures[0].figure, end, end) < 0
                    : pad.is_castellated && gap_to(pad.hole->figure(), end, end) < -least_overlap &&
                          gap_to(obstacle.figure, end, end) <= gap_to(obstacle.figure, wire.a, wire.b) + rounding)
                return true;
        }
    return false;
}

bool Obstacles::is_in_the_way(const Obstacle& obstacle, const Stroke& stroke) const {
    if (!stroke.meets_layer(obstacle.layer)) return false;
    std::optional<Nanometres> room;
    if (obstacle.owner() != stroke.net)
        room = room_from(obstacle, stroke.net, stroke.kind, stroke.layer());
    else if (const Nanometres own = stroke.is_via() ? rules_.own_via_room(obstacle.profile, stroke.net) : 0; own > 0)
        room = own;
    return room &&
           gap_to(obstacle.figure, stroke.a, stroke.b) + rounding < static_cast<double>(stroke.radius + *room) &&
           (gates_.empty() || !is_let_through(obstacle, stroke));
}

bool Obstacles::allows(const Stroke& stroke) const {
    const Box box = stroke.box().grown(most_room_ + 1);
    return !fixed_bins_.any_near(sweep_of(stroke, most_room_ + 1), [&](std::uint32_t k) {
        return fixed_[k].box.meets(box) && is_in_the_way(fixed_[k], stroke);
    });
}

bool Obstacles::are_too_near(const Stroke& stroke, const Stroke& other) const {
    const bool are_vias = stroke.is_via() && other.is_via();
    const bool are_kin = other.net == stroke.net && (other.link == stroke.link || part_at_an_end(stroke, other));
    if (are_kin && (!are_vias || stroke == other)) return false;
    Nanometres room = are_vias ? rules_.between_vias(stroke.net, other.net) : 0;
    if (!are_kin)
        room = std::max({room, other.net == stroke.net ? least_between_links : 1, rules_.between(stroke, other)});
    return distance_between(stroke.a, stroke.b, other.a, other.b) + rounding <
           static_cast<double>(stroke.radius + other.radius + room);
}

}  // namespace weft::pcb
