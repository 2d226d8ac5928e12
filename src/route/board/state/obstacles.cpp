#include "route/board/state/obstacles.h"

#include "model/board/rules/regions.h"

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

bool are_stacked(const Board& board, const Stroke& p, const Stroke& q) {
    return p.a == q.a && std::has_single_bit(p.layers & q.layers) && board.stacks(p.padstack) &&
           board.stacks(q.padstack);
}

Nanometres bin_side(const Board& board) {
    const Box box = board.area.box();
    return std::max(wires_per_bin * common_wire_pitch(board),
                    std::max(box.high.x - box.low.x, box.high.y - box.low.y) / most_bins_across + 1);
}

}  // namespace

Nanometres common_wire_pitch(const Board& board) {
    std::vector<int> pads(board.rules.size());
    for (const Pad& pad : board.pads)
        if (pad.net != no_net) ++pads[board.nets[index(pad.net)].rules];
    const Rules& common = board.rules[std::max_element(pads.begin(), pads.end()) - pads.begin()];
    return common.width + common.clearance[index(Copper::wire)][index(Copper::wire)];
}

Obstacles::Design::Design(const Board& board)
    : rules(board),
      list(list_obstacles(board, rules)),
      most_room(std::max(rules.reach(), board.scaled(least_between_links))),
      bins(board.area.box(), bin_side(board)) {
    for (const Pad& pad : board.pads)
        if (pad.tie != 0 || (pad.is_castellated && pad.hole)) gates.emplace(pad.net, &pad);
    for (std::uint32_t k = 0; k < list.size(); ++k) {
        const Figure& figure = list[k].figure;
        const std::vector<Vec>& points = figure.rings[0];
        const bool is_line = !figure.filled && points.size() == 2;
        bins.insert(is_line ? Sweep::along(points[0], points[1], figure.radius) : Sweep{list[k].box}, k);
    }
}

Obstacles::Obstacles(const Board& board) : Obstacles(board, std::make_shared<const Design>(board)) {}

Obstacles::Obstacles(const Board& board, std::shared_ptr<const Design> design)
    : board_(&board), design_(std::move(design)), drawn_(board.area.box(), bin_side(board)) {}

bool Obstacles::is_let_through(const Obstacle& obstacle, const Stroke& wire) const {
    const bool is_own_tie =
        obstacle.graphic != nullptr && std::ranges::count(obstacle.graphic->tied_nets, wire.net) > 0;
    if (wire.is_via() || (!is_own_tie && obstacle.sort != Obstacle::Sort::edge)) return false;
    for (auto [gate, last] = design_->gates.equal_range(wire.net); gate != last; ++gate)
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
        room = rules().room(obstacle.profile, stroke,
                            obstacle.net != no_net && board_->nets[index(obstacle.net)].partner == stroke.net);
    else if (const Nanometres own = stroke.is_via() ? rules().own_via_room(obstacle.profile, stroke) : 0; own > 0)
        room = own;
    return room && obstacle.box.meets(stroke.box().grown(*room)) &&
           gap_to(obstacle.figure, stroke.a, stroke.b) + rounding < static_cast<double>(stroke.radius + *room) &&
           (design_->gates.empty() || !is_let_through(obstacle, stroke));
}

bool Obstacles::allows(const Stroke& stroke, NetId ignored) const {
    const Box box = stroke.box().grown(most_room() + 1);
    return !design_->bins.any_near(sweep_of(stroke, most_room() + 1), [&](std::uint32_t k) {
        const Obstacle& obstacle = fixed()[k];
        return stroke.meets_layer(obstacle.layer) && obstacle.box.meets(box) &&
               (ignored == no_net || obstacle.net != ignored) && is_in_the_way(obstacle, stroke);
    });
}

bool Obstacles::allows_size(const Stroke& stroke) const {
    if (stroke.is_via())
        return std::ranges::count(board_->rules_of(stroke.net).spare_vias, stroke.padstack) == 0 ||
               rules().allows_size(stroke);
    if (2 * stroke.radius >= board_->width(stroke.net, stroke.layer())) return true;
    if (board_->book) return rules().allows_size(stroke);
    return any_fixed_near(stroke.box().grown(neck_reach), [&](const Obstacle& pad) {
        if (pad.net != stroke.net || pad.item >= board_->pads.size() ||
            2 * stroke.radius < board_->neck_width(board_->pads[pad.item]))
            return false;
        // Distance changes no faster than the place, which bounds it between the ends for a pad of any shape.
        const double from = gap_to(pad.figure, stroke.a, stroke.a);
        const double to = gap_to(pad.figure, stroke.b, stroke.b);
        if (from + to + length_of(stroke.b - stroke.a) <= 2 * neck_reach) return true;
        const auto reach = static_cast<double>(neck_reach + pad.figure.radius);
        bool is_near_one_edge = false;
        pad.figure.for_each_edge([&](Vec a, Vec b) {
            is_near_one_edge |=
                std::max(squared_distance(stroke.a, a, b), squared_distance(stroke.b, a, b)) <= reach * reach;
        });
        return is_near_one_edge;
    });
}

std::vector<Stroke> Obstacles::drawn_near(const Box& box, LayerSet layers) const {
    std::vector<Stroke> found;
    drawn_.any_near({box}, [&](const Stroke& stroke) {
        if ((stroke.layers & layers) != 0 && stroke.box().meets(box)) found.push_back(stroke);
        return false;
    });
    std::ranges::sort(found);
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
}

bool Obstacles::are_too_near(const Stroke& stroke, const Stroke& other) const {
    const bool are_vias = stroke.is_via() && other.is_via();
    const bool are_kin = other.net == stroke.net && (other.link == stroke.link || part_at_an_end(stroke, other));
    if (are_kin && (!are_vias || stroke == other || are_stacked(*board_, stroke, other))) return false;
    // The stroke is most often a single step, which its first end alone shows to be far enough.
    const double from_end = squared_distance(stroke.a, other.a, other.b);
    const Vec way = stroke.b - stroke.a;
    const Nanometres length =
        std::max(std::abs(way.x), std::abs(way.y)) + std::min(std::abs(way.x), std::abs(way.y)) / 2;
    const auto is_beyond = [&](Nanometres room) {
        const auto reach = static_cast<double>(stroke.radius + other.radius + room + length);
        return from_end > reach * reach;
    };
    if (is_beyond(most_room())) return false;
    Nanometres room = are_vias ? rules().between_vias(stroke, other) : 0;
    if (!are_kin)
        room = std::max(
            {room, other.net == stroke.net ? board_->scaled(least_between_links) : 1, rules().between(stroke, other)});
    if (is_beyond(room) || distance_between(stroke.a, stroke.b, other.a, other.b) + rounding >=
                               static_cast<double>(stroke.radius + other.radius + room))
        return false;
    return !board_->is_package || !rules().has_areas() || are_pieces_too_near(stroke, other);
}

bool Obstacles::are_pieces_too_near(const Stroke& stroke, const Stroke& other) const {
    for (const auto& [whole, rival] : {std::pair(stroke, other), std::pair(other, stroke)}) {
        const std::vector<Vec> points = cut_at_regions(*board_, {whole.a, whole.b});
        if (points.size() == 2) continue;
        Stroke piece = whole;
        for (std::size_t k = 1; k < points.size(); ++k) {
            std::tie(piece.a, piece.b) = std::pair(points[k - 1], points[k]);
            if (are_too_near(piece, rival)) return true;
        }
        return false;
    }
    return true;
}

}  // namespace weft::pcb
