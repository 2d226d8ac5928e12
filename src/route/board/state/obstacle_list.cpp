#include "route/board/state/obstacle_list.h"

#include <set>

#include "route/board/state/distance.h"

namespace weft::pcb {
namespace {

using Sort = Obstacle::Sort;
using Subject = RuleResolver::Subject;

class ObstacleLister {
public:
    ObstacleLister(const Board& board, RuleResolver& resolver)
        : board_(board), resolver_(resolver), uses_(board.nets.size()) {
        const auto use = [&](NetId net) {
            if (net != no_net) ++uses_[index(net)];
        };
        for (const Pad& pad : board.pads) use(pad.net);
        for (const Plane& plane : board.planes) use(plane.net);
        for (const Track& track : board.wiring.tracks) use(track.net);
        for (const Via& via : board.wiring.vias) use(via.net);
    }

    std::vector<Obstacle> list() && {
        for (const Pad& pad : board_.pads)
            add_lands(RuleItem::of(pad), pad.figures, {}, pad.hole, board_.all_layers(), pad.lands, pad.exposure);
        for (const Track& track : board_.wiring.tracks) add_track(track);
        for (const Via& via : board_.wiring.vias) {
            const Padstack& stack = board_.padstacks[via.padstack];
            add_lands(RuleItem::of(board_, via), stack.figures, via.at,
                      stack.drill > 0 ? std::optional(Hole{via.at, via.at, stack.drill}) : std::nullopt,
                      stroke_of(board_, via).layers, stack.lands, stack.exposure);
        }
        for (const Graphic& graphic : board_.graphics)
            add(graphic.copper.figure,
                {.item = RuleItem::of(board_, graphic), .layer = graphic.copper.layer, .exposure = graphic.exposure})
                .graphic = &graphic;
        add_openings();
        for (const Hole& hole : board_.bare_holes) add_hole(RuleItem::of(board_, hole), hole, board_.all_layers());
        for (const Keepout& keepout : board_.keepouts) {
            const Sort partial = keepout.bars_wires ? Sort::wire_keepout : Sort::via_keepout;
            if (keepout.bars_wires || keepout.bars_vias)
                add(keepout.area.figure, {.aspect = keepout.bars_wires && keepout.bars_vias ? Sort::keepout : partial,
                                          .layer = keepout.area.layer});
        }
        add_rule_areas();
        add_edges();
        resolver_.finish_profiles();
        return std::move(found_);
    }

private:
    Obstacle& add(Figure figure, const Subject& subject) {
        Obstacle& obstacle = found_.emplace_back(Obstacle{std::move(figure), subject.layer, subject.aspect});
        obstacle.profile = resolver_.profile_of(subject, obstacle.box);
        return obstacle;
    }

    void add_own(Figure figure, const Subject& subject) {
        Obstacle& obstacle = add(std::move(figure), subject);
        obstacle.net = subject.item.net;
        obstacle.kind = subject.item.kind;
        obstacle.item = item_;
    }

    void add_track(const Track& track) {
        std::size_t point = 0;
        Figure{{track.points}}.for_each_edge([&](Vec a, Vec b) {
            add_own(Figure::line(a, b, (track.width + 1) / 2),
                    {.item = RuleItem::of(track, point++), .layer = track.layer, .exposure = track.exposure});
        });
        ++item_;
    }

    void add_lands(const RuleItem& item, const std::vector<LayerFigure>& figures, Vec offset,
                   const std::optional<Hole>& hole, LayerSet drilled, const Lands& lands, const Exposure& exposure) {
        // An optional land is kept free for its net, unless that has nothing to join.
        LayerSet absent =
            lands.omitted | (item.net == no_net || uses_[index(item.net)] == 1 ? lands.optional & ~exposure.sides : 0);
        for (const Backdrill& backdrill : lands.backdrills) {
            absent |= backdrill.layers;
            add_hole(item, {hole->from, hole->to, backdrill.diameter}, backdrill.layers);
        }
        for (const auto& [layer, figure] : figures) {
            if (has_layer(absent, layer)) continue;
            Subject land{.item = item, .layer = layer, .exposure = exposure};
            // The copper round a hole stands for it, so that its own net may come near.
            if (hole && has_layer(drilled, layer))
                if (const Nanometres ring = ring_round(*hole, figure.moved(offset)); ring > -hole->diameter) {
                    land.ring = ring;
                    drilled &= ~only_layer(layer);
                }
            add_own(figure.moved(offset), land);
        }
        ++item_;
        if (hole) add_hole(item, *hole, drilled);
    }

    void add_hole(const RuleItem& item, const Hole& hole, LayerSet bare) {
        const Figure figure = Figure::line(hole.from, hole.to, (hole.diameter + 1) / 2);
        add(figure, {.aspect = Sort::drill, .item = item});
        for_each_layer(bare, [&](int layer) { add(figure, {.aspect = Sort::hole, .item = item, .layer = layer}); });
    }

    /// An opening may bare one net: that which it bares already, by copper or else by a pour.
    void add_openings() {
        if (board_.mask_openings.empty()) return;
        std::vector<BoxTree::Entry> entries;
        for (std::uint32_t k = 0; k < found_.size(); ++k)
            if (found_[k].sort == Sort::copper) entries.push_back({found_[k].box, k});
        const BoxTree copper(std::move(entries));
        std::vector<std::pair<const Plane*, Body>> pours;
        for (const Plane& plane : board_.planes)
            if (has_layer(board_.outer_layers(), plane.area.layer)) pours.emplace_back(&plane, Body(plane.area.figure));
        const RuleLookup rules(board_);
        for (const MaskOpening& opening : board_.mask_openings) {
            const RuleItem item = RuleItem::of(board_, opening);
            const Nanometres reach =
                rules.mask_expansion(item, opening.margin, opening.layer) + board_.book->mask.to_copper;
            const auto bares = [&](const Figure& own, const Figure& other) {
                return Body(own).is_nearer_than(Body(other), reach);
            };
            std::set<NetId> nets;
            for (const Figure& figure : opening.figures)
                copper.for_each(figure.box().grown(std::max<Nanometres>(reach, 0)), [&](std::uint32_t k) {
                    if (found_[k].layer == opening.layer && bares(figure, found_[k].figure)) nets.insert(found_[k].net);
                });
            const bool bares_copper = !nets.empty();
            for (const auto& [plane, area] : pours)
                for (const Figure& figure : opening.figures)
                    if (!bares_copper && plane->area.layer == opening.layer && !nets.contains(plane->net) &&
                        Body(figure).is_nearer_than(area, reach))
                        nets.insert(plane->net);
            for (const Figure& figure : opening.figures)
                add(figure, {.aspect = Sort::opening,
                             .item = item,
                             .layer = opening.layer,
                             .exposure = {only_layer(opening.layer), opening.margin},
                             .may_bare = opening.is_of_hole})
                    .guest = nets.size() == 1 && !opening.is_of_hole ? *nets.begin() : no_net;
        }
    }

    void add_rule_areas() {
        if (!resolver_.areas_may_bar()) return;
        for (std::uint32_t k = 0; k < board_.book->areas.size(); ++k)
            for_each_layer(board_.book->areas[k].figure.rings.empty() ? 0 : board_.book->areas[k].layers,
                           [&](int layer) {
                               add(board_.book->areas[k].figure, {.aspect = Sort::area, .layer = layer, .area = k});
                           });
    }

    void add_edges() {
        const auto add_lines = [&](const Figure& figure, OtherLayer layer) {
            figure.for_each_edge([&](Vec a, Vec b) {
                add(Figure::line(a, b, figure.radius), {.aspect = Sort::edge, .item = RuleItem::edge(layer)});
            });
        };
        add_lines(board_.area, OtherLayer::edge_cuts);
        for (const std::vector<Vec>& line : board_.loose_edges) add_lines({{line}}, OtherLayer::edge_cuts);
        for (const Figure& margin : board_.margins)
            if (margin.filled)
                add(margin, {.aspect = Sort::edge, .item = RuleItem::edge(OtherLayer::margin)});
            else
                add_lines(margin, OtherLayer::margin);
    }

    const Board& board_;
    RuleResolver& resolver_;
    std::vector<int> uses_;  ///< by net
    std::vector<Obstacle> found_;
    std::uint32_t item_ = 0;
};

}  // namespace

std::vector<Obstacle> list_obstacles(const Board& board, RuleResolver& resolver) {
    return ObstacleLister(board, resolver).list();
}

}  // namespace weft::pcb
