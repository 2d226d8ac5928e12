#include "route/pcb/obstacles.h"

#include "route/pcb/lattice.h"

namespace weft::pcb {
namespace {

constexpr int wires_per_bin = 6;
constexpr Nanometres most_bins_across = 1024;
/// Lets copper lie at exactly its clearance, whatever the rounding.
constexpr double rounding = 0.01;
constexpr LayerSet every_layer = ~LayerSet{0};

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
      spacing_(board),
      most_room_(std::max({board.most_clearance(), board.via_spacing, least_between_links})),
      fixed_bins_(board.area.box(), bin_side(board)),
      drawn_(board.area.box(), bin_side(board)) {
    using Sort = Obstacle::Sort;
    for (const Pad& pad : board.pads)
        add_copper({Figure::disc({}, 0), 0, Sort::copper, pad.net, pad.kind, 0, pad.clearance}, pad.figures, {},
                   pad.hole, every_layer);
    for (const Track& track : board.wiring.tracks) {
        Figure{{track.points}}.for_each_edge([&](Vec a, Vec b) {
            fixed_.push_back({Figure::line(a, b, (track.width + 1) / 2), track.layer, Sort::copper, track.net,
                              Copper::wire, item_count_});
        });
        ++item_count_;
    }
    for (const Via& via : board.wiring.vias) {
        const Padstack& stack = board.padstacks[via.padstack];
        add_copper({Figure::disc({}, 0), 0, Sort::copper, via.net, Copper::via}, stack.figures, via.at,
                   stack.drill > 0 ? std::optional(Hole{via.at, via.at, stack.drill}) : std::nullopt,
                   stroke_of(board, via).layers);
    }
    for (const Graphic& graphic : board.graphics)
        fixed_.push_back({graphic.copper.figure, graphic.copper.layer, Sort::graphic});
    for (const Hole& hole : board.bare_holes)
        add_hole(hole, every_layer, std::max({board.hole_clearance, hole.clearance, board.edge_margin}));
    for (const Keepout& keepout : board.keepouts) {
        const Sort partial = keepout.bars_wires ? Sort::wire_keepout : Sort::via_keepout;
        if (keepout.bars_wires || keepout.bars_vias)
            fixed_.push_back({keepout.area.figure, keepout.area.layer,
                              keepout.bars_wires && keepout.bars_vias ? Sort::keepout : partial});
    }
    board.area.for_each_edge([&](Vec a, Vec b) { fixed_.push_back({Figure::line(a, b, 0), any_layer, Sort::edge}); });
    for (std::uint32_t k = 0; k < fixed_.size(); ++k) {
        const Figure& figure = fixed_[k].figure;
        const std::vector<Vec>& points = figure.rings[0];
        const bool is_line = !figure.filled && points.size() == 2;
        fixed_bins_.insert(is_line ? Sweep::along(points[0], points[1], figure.radius) : Sweep{fixed_[k].box}, k);
    }
}

void Obstacles::add_copper(const Obstacle& like, const std::vector<LayerFigure>& figures, Vec offset,
                           const std::optional<Hole>& hole, LayerSet drilled) {
    const Nanometres hole_room = hole ? std::max(board_->hole_clearance, hole->clearance) : 0;
    for (const auto& [layer, figure] : figures) {
        Obstacle& copper = fixed_.emplace_back(
            Obstacle{figure.moved(offset), layer, like.sort, like.net, like.kind, item_count_, like.clearance});
        if (!hole || !has_layer(drilled, layer)) continue;
        // The copper round a hole stands for it, so that its own net may come near.
        const Nanometres ring = ring_round(*hole, copper.figure);
        if (ring <= -hole->diameter) continue;
        copper.least_room = hole_room - ring;
        most_room_ = std::max(most_room_, copper.least_room);
        drilled &= ~only_layer(layer);
    }
    ++item_count_;
    if (hole) add_hole(*hole, drilled, hole_room);
}

void Obstacles::add_hole(const Hole& hole, LayerSet bare, Nanometres room) {
    const Figure figure = Figure::line(hole.from, hole.to, (hole.diameter + 1) / 2);
    fixed_.push_back({figure, any_layer, Obstacle::Sort::drill});
    for (int layer = 0; layer < std::ssize(board_->layers); ++layer)
        if (has_layer(bare, layer))
            fixed_.emplace_back(Obstacle{figure, layer, Obstacle::Sort::hole}).least_room = room;
}

std::optional<Nanometres> Obstacles::room_from(const Obstacle& obstacle, NetId net, Copper kind, int layer) const {
    using Sort = Obstacle::Sort;
    const bool is_via = kind == Copper::via;
    Nanometres room = obstacle.least_room;
    switch (obstacle.sort) {
        case Sort::copper:
        case Sort::graphic:
            room =
                std::max({room, spacing_.from_copper(net, kind),
                          obstacle.clearance.value_or(board_->clearance(net, kind, obstacle.net, obstacle.kind, layer)),
                          is_via && obstacle.kind == Copper::via ? board_->via_spacing : 0});
            break;
        case Sort::edge:
            room = std::max(board_->to_edge(net, kind, layer), board_->edge_margin);
            break;
        case Sort::keepout:
        case Sort::wire_keepout:
        case Sort::via_keepout:
            if (obstacle.sort == (is_via ? Sort::wire_keepout : Sort::via_keepout)) return std::nullopt;
            room = board_->to_keepout(net, kind, layer);
            break;
        case Sort::drill:
            if (!is_via) return std::nullopt;
            room = spacing_.from_hole(net);
            break;
        case Sort::hole:
            break;
    }
    return std::max<Nanometres>(room, 1);  // with no clearance, copper still may not touch
}

bool Obstacles::is_in_the_way(const Obstacle& obstacle, const Stroke& stroke) const {
    if (obstacle.net == stroke.net || !stroke.meets_layer(obstacle.layer)) return false;
    const std::optional<Nanometres> room = room_from(obstacle, stroke.net, stroke.kind, stroke.layer());
    return room && gap_to(obstacle.figure, stroke.a, stroke.b) + rounding < static_cast<double>(stroke.radius + *room);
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
    Nanometres room = are_vias ? spacing_.between_vias(stroke.net, other.net) : 0;
    if (!are_kin)
        room = std::max({room, other.net == stroke.net ? least_between_links : 1,
                         spacing_.between(stroke.net, stroke.kind, other.net, other.kind,
                                          std::max(stroke.layer(), other.layer()))});
    return distance_between(stroke.a, stroke.b, other.a, other.b) + rounding <
           static_cast<double>(stroke.radius + other.radius + room);
}

}  // namespace weft::pcb
