#include "model/board/pours/pour_fill.h"

#include <oneapi/tbb/parallel_for.h>
#include <xxhash.h>

#include <algorithm>
#include <utility>

#include "geom/narrow_gaps.h"
#include "geom/region.h"
#include "geom/strips.h"
#include "model/board/pours/fill_memo.h"
#include "model/board/pours/hatching.h"
#include "model/board/pours/spokes.h"

namespace weft::pcb {
namespace {

using Kind = Item::Kind;

/// KiCad adds this to each clearance, against its own rounding.
constexpr Nanometres extra_gap = 500;
/// Lets copper of just the least width stay.
constexpr Nanometres width_slack = 1'000;
constexpr Nanometres no_gap = -1;
/// Of what a strip must avoid. Fewer make more strips, which overlap more.
constexpr std::size_t corners_per_strip = 3'000;
constexpr Nanometres least_strip = 3 * millimetre;

Nanometres pen_for(Nanometres width, Nanometres slack) { return width / 2 > 2 * slack ? width / 2 - slack : 0; }

std::uint64_t key_of(std::initializer_list<const Polygons*> all, std::uint64_t key) {
    for (const Polygons* polygons : all) {
        for (const ClipperLib::Path& path : *polygons)
            key = XXH3_64bits_withSeed(path.data(), path.size() * sizeof(path[0]), key);
        key = XXH3_64bits_withSeed(nullptr, 0, key);
    }
    return key;
}

/// Copper of the least width is what a round pen of that width can draw, so the work is done on the places where the
/// pen's centre may be.
class Filler {
public:
    Filler(const Layout& layout, const RuleLookup& rules, const FillJob& job)
        : layout_(layout),
          rules_(rules),
          board_(layout.board()),
          job_(job),
          plane_(*job.plane),
          filling_(*plane_.filling),
          zone_(RuleItem::of(plane_)),
          layer_(plane_.area.layer),
          error_(board_.book ? board_.book->chord_error : board_.scaled(RuleBook::usual_chord_error)),
          extra_gap_(board_.scaled(extra_gap)),
          pen_(pen_for(filling_.least_width, board_.scaled(width_slack))),
          window_(plane_.area.figure.box().grown(rules.reach() + 2 * filling_.least_width + 2 * error_ + job.safety)) {}

    std::vector<Figure> run() && {
        const Polygons outline = polygons_of(plane_.area.figure);
        const Polygons extent = with_aprons(outline);
        const Polygons room = room_on_board();
        if (extent.empty() || room.empty()) return {};
        meet_items(Body(figure_of(extent)));
        avoid_netless_things();
        for (const RivalPiece& rival : job_.rivals) meet(rival);

        for (const Figure* copper : job_.ceded) append(left_out_, polygons_near(*copper));
        const Polygons on_board = common(outline, polygons_of(board_.area));
        const Strips strips = strips_over(figure_of(extent).box());
        std::vector<Strip> work(strips.size());
        tbb::parallel_for(std::size_t{0}, work.size(),
                          [&](std::size_t k) { work[k] = strip_of(strips.box(k), extent, room); });
        const Polygons spokes = spokes_that_reach(strips, work);
        std::vector<std::vector<Figure>> by_strip(work.size());
        tbb::parallel_for(std::size_t{0}, work.size(), [&](std::size_t k) {
            const Polygons allowed =
                without(common(on_board, rectangle_of(strips.box(k))), Strips::near(left_out_, strips.box(k)));
            const Polygons near = Strips::near(spokes, work[k].places->box);
            by_strip[k] = *recalled(&FillMemo::copper, key_of({&near, &allowed}, work[k].key),
                                    [&] { return parts_of(copper_of(*work[k].places, near), allowed); });
        });
        std::vector<Figure> parts = strips.joined(std::move(by_strip));
        std::erase_if(
            parts, [&](const Figure& part) { return area_of(part.rings[0]) < static_cast<double>(error_ * error_); });
        return parts;
    }

private:
    struct Strip {
        std::shared_ptr<const PourStrip> places;
        std::uint64_t key = 0;  ///< a hash of all that bears on it
    };

    /// A hatch depends on more than its strip.
    template <class Value>
    std::shared_ptr<const Value> recalled(Memo<Value> FillMemo::*memo, std::uint64_t key, const auto& work) const {
        if (!board_.fill_memo || filling_.hatching) return std::make_shared<const Value>(work());
        return (*board_.fill_memo.*memo).recall(key, work);
    }

    Strips strips_over(const Box& box) const {
        std::size_t corners = 0;
        for (const Polygons* polygons : {&barred_, &reliefs_})
            for (const ClipperLib::Path& path : *polygons) corners += path.size();
        const auto most = static_cast<std::size_t>((box.high.x - box.low.x) /
                                                   std::max(board_.scaled(least_strip), 12 * filling_.least_width));
        return {box, filling_.hatching ? 1 : std::max<std::size_t>(std::min(corners / corners_per_strip, most), 1)};
    }

    Polygons centres_of(const Polygons& shape, const Polygons& room) const {
        return common(shrunk(without(shape, {}), pen_), room);
    }

    Strip strip_of(const Box& own, const Polygons& extent, const Polygons& room) const {
        const Box box = own.grown(3 * filling_.least_width + 6 * filling_.least_gap + 4 * error_);
        const Polygons frame = rectangle_of(box);
        const Polygons reliefs = Strips::near(reliefs_, box);
        const Polygons barred = Strips::near(barred_, box);
        const Polygons islands = Strips::near(islands_, box);
        const Polygons sizes{
            {{pen_, error_}, {filling_.least_width, filling_.least_gap}, {spokes_.empty() ? 0 : 1, 0}}};
        const std::uint64_t key = key_of({&sizes, &frame, &extent, &room, &reliefs, &barred, &islands}, 0);
        const auto work_out = [&] {
            const Polygons within = common(extent, frame);
            PourStrip strip{box, without(within, reliefs), without(common(room, frame), barred), {}, {}};
            if (!rings_.empty()) append(strip.shape, common(rings_, within));
            strip.centres = centres_of(strip.shape, strip.room);
            if (spokes_.empty()) return strip;
            const Polygons live = islands.empty() ? strip.centres : without(strip.centres, islands);
            if (!live.empty()) strip.reached.emplace(figure_of(live));
            return strip;
        };
        return {recalled(&FillMemo::strips, key, work_out), key};
    }

    Polygons copper_of(const PourStrip& strip, const Polygons& spokes) const {
        Polygons centres = spokes.empty() ? strip.centres : strip.shape;
        if (!spokes.empty()) {
            append(centres, spokes);
            centres = centres_of(centres, strip.room);
        }
        if (filling_.least_gap > 0) centres = with_tips_apart(centres);
        drop_blobs(centres);
        if (filling_.hatching && !centres.empty())
            centres = without(centres, hatch_holes(plane_, centres, hatch_anchors(), error_));
        return grown(centres, pen_, error_);
    }

    Polygons with_tips_apart(const Polygons& centres) const {
        const Nanometres apart = 2 * pen_ + filling_.least_gap + 2 * error_;
        Polygons cuts;
        for (const Gap& gap : narrow_gaps(centres, apart))
            append(cuts, covering(Figure::disc(nearest_approach(gap.one, gap.other).middle, 0), apart * 3 / 4, error_));
        return without(centres, cuts);
    }

    /// A pour is filled a little way into those of its net beside it, so that no rounded corners part them.
    Polygons with_aprons(const Polygons& outline) const {
        Polygons all = outline;
        const Body own(plane_.area.figure);
        for (const Plane* other : job_.kin)
            if (own.cores_within(Body(other->area.figure), 1)) append(all, polygons_of(other->area.figure));
        return all.size() == outline.size() ? all : common(all, grown(outline, filling_.least_width, error_));
    }

    Polygons room_on_board() const {
        const Nanometres margin = edge_gap(OtherLayer::edge_cuts) + extra_gap_ + job_.safety + pen_;
        return grown(common(polygons_of(board_.area), rectangle_of(window_.grown(margin))), -margin,
                     (extra_gap_ + 1) / 2);
    }

    Nanometres edge_gap(OtherLayer layer) const {
        const RuleItem edge = RuleItem::edge(layer);
        return std::max(
            {gap(Constraint::edge_clearance, edge), gap(Constraint::physical_clearance, edge), Nanometres{0}});
    }

    Nanometres gap(Constraint kind, const RuleItem& other) const {
        return rules_.ask(kind, zone_, &other, layer_).limits.least.value_or(no_gap);
    }

    void avoid(const Figure& figure, Nanometres gap) { avoid(std::vector{figure}, gap); }
    void avoid(const std::vector<Figure>& figures, Nanometres gap) {
        if (gap < 0 || figures.empty()) return;
        append(barred_, round_land(figures, gap + extra_gap_ + job_.safety, error_, pen_));
    }

    bool is_own(std::uint32_t item) const {
        return layout_.items()[item].net == plane_.net && (plane_.net != no_net || filling_.is_teardrop) &&
               (filling_.is_teardrop || layout_.is_open_to_pours(item, layer_));
    }

    void meet_items(const Body& extent) {
        std::vector<const Patch*> patches;
        layout_.for_each_patch(layer_, window_, [&](const Patch& patch) { patches.push_back(&patch); });
        std::ranges::sort(patches);
        for (std::size_t k = 0; k < patches.size(); ++k) {
            const Patch& patch = *patches[k];
            const Item& item = layout_.items()[patch.item];
            const bool is_first = k == 0 || patches[k - 1]->item != patch.item;
            if (item.kind == Kind::keepout) {
                if (board_.keepouts[item.index].bars_pours && !filling_.is_teardrop)
                    append(barred_, covering(layout_.figure_of(patch),
                                             board_.book ? 0 : board_.to_keepout(plane_.net, Copper::wire, layer_),
                                             error_, pen_ + job_.safety));
            } else if (item.kind == Kind::pad || item.kind == Kind::via) {
                if (is_first) meet_land(patch, extent);
            } else if (is_first || item.kind != Kind::track || !layout_.track(item).is_arc) {
                meet_copper(patch);
            }
        }
        layout_.for_each_bore(window_, [&](const Bore& bore) {
            if (bore.passes(layer_)) meet_hole(bore);
        });
    }

    Nanometres copper_gap(std::uint32_t item, const RuleItem& other) const {
        return std::max(gap(Constraint::physical_clearance, other),
                        is_own(item) ? no_gap : gap(Constraint::clearance, other));
    }

    void meet_copper(const Patch& patch) {
        const RuleItem other = layout_.rule_item(patch);
        if (other.graphic != nullptr && std::ranges::count(other.graphic->tied_nets, plane_.net) > 0) return;
        const Item& item = layout_.items()[patch.item];
        const Nanometres gap = copper_gap(patch.item, other);
        // An arc is kept as chords, and the outline round those is cut by chords again.
        const bool is_arc = gap >= 0 && item.kind == Kind::track && layout_.track(item).is_arc;
        avoid(other.plane != nullptr ? std::vector{layout_.figure_of(patch)} : other.figures(layer_),
              is_arc ? gap + arc_tolerance : gap);
    }

    std::vector<Figure> land_of(const Patch& patch, const RuleItem& other) const {
        if (patch.is_hole) return {layout_.figure_of(patch)};
        std::vector<Figure> figures = other.figures(layer_);
        if (other.pad == nullptr || !other.pad->pours_avoid_hull) return figures;
        return {hull_of(round_land(figures, error_, error_))};
    }

    void meet_land(const Patch& patch, const Body& extent) {
        const RuleItem other = layout_.rule_item(patch);
        const bool takes_spokes = other.pad != nullptr ? !other.pad->is_drawing : filling_.hatching.has_value();
        if (!is_own(patch.item) || !takes_spokes) {
            Nanometres room = copper_gap(patch.item, other);
            if (patch.is_hole && !is_own(patch.item)) room = std::max(room, gap(Constraint::hole_clearance, other));
            return avoid(land_of(patch, other), room);
        }
        const PourContact contact = filling_.is_teardrop ? PourContact::solid : rules_.contact(other, plane_);
        if (contact == PourContact::solid && other.stack != nullptr)
            append(anchors_, covering(layout_.figure_of(patch), 0, error_));
        if (contact == PourContact::solid || (contact == PourContact::none && other.stack != nullptr)) return;
        const std::vector<Figure> land = land_of(patch, other);
        if (contact == PourContact::none && filling_.hatching) return avoid(land, gap(Constraint::clearance, other));
        if (contact == PourContact::none)
            return append(
                reliefs_,
                round_land(land, std::max(filling_.clearance, gap(Constraint::physical_clearance, other)) + job_.safety,
                           error_));
        if (std::ranges::any_of(land, [&](const Figure& figure) { return Body(figure).is_nearer_than(extent, 0); }))
            relieve(other, land);
    }

    void relieve(const RuleItem& item, const std::vector<Figure>& land) {
        const Nanometres thermal_gap = rules_.thermal_gap(item, plane_);
        const Polygons relief = round_land(land, thermal_gap + job_.safety, error_);
        append(reliefs_, relief);
        if (item.pad != nullptr && item.pad->hole) append(left_out_, covering(item.pad->hole->figure(), 0, error_));

        const Nanometres radius = land[0].radius;
        const SpokePlan plan = item.pad != nullptr ? spoke_plan_of(*item.pad)
                                                   : SpokePlan{item.at, Box{}.grown(radius), 2 * radius, 0, true};
        const Nanometres width = std::min(rules_.spoke_width(item, plane_), plan.most_width);
        if (width < filling_.least_width) return;
        if (filling_.hatching) append(rings_, without(round_land(land, thermal_gap + width, error_), relief));
        const Nanometres beyond =
            (filling_.hatching && plan.templates.empty() ? filling_.hatching->width : filling_.least_width) / 2;
        for (Spoke& spoke : spokes_of(plan, item.pad != nullptr ? item.pad->degrees : 0, item.figures(layer_),
                                      {width, thermal_gap, beyond, error_}))
            spokes_.push_back(std::move(spoke));
    }

    void meet_hole(const Bore& bore) {
        const RuleItem other = layout_.rule_item(bore.item);
        if (other.pad != nullptr && is_own(bore.item) && has_layer(other.layers, layer_)) return;
        Nanometres room =
            std::max(gap(Constraint::physical_clearance, other), gap(Constraint::physical_hole_clearance, other));
        if (!is_own(bore.item) || !has_layer(other.layers, layer_) || other.hole != nullptr)
            room = std::max(room, gap(Constraint::hole_clearance, other));
        if (other.hole != nullptr && bore.is_slot()) room = std::max(room, gap(Constraint::edge_clearance, other));
        // Most holes lie well within what their land keeps clear.
        for (const Patch& patch : layout_.patches_of(bore.item))
            if (patch.layer == layer_ && patch.body.first_edge().from == patch.body.first_edge().to &&
                patch.body.box()
                    .grown(std::max<Nanometres>(copper_gap(bore.item, other), 0))
                    .holds(bore.body.box().grown(room)) &&
                patch.body.first_edge().from == bore.body.first_edge().from && !bore.is_slot() && !is_own(bore.item))
                return;
        avoid(Figure::line(bore.body.first_edge().from, bore.body.first_edge().to, bore.body.radius()), room);
    }

    void avoid_netless_things() {
        const auto is_near = [&](const Figure& figure) { return figure.box().meets(window_); };
        const RuleItem text{.type = ItemType::text, .layers = only_layer(layer_)};
        for (const LayerFigure& frame : board_.pour_obstacles)
            if (frame.layer == layer_ && is_near(frame.figure)) avoid(frame.figure, gap(Constraint::clearance, text));
        for (const std::vector<Vec>& line : board_.loose_edges)
            if (is_near({{line}})) avoid(Figure{{line}}, edge_gap(OtherLayer::edge_cuts));
        for (const Figure& margin : board_.margins)
            if (is_near(margin)) avoid(margin, edge_gap(OtherLayer::margin));
        if (!rules_.has_rules_on(Constraint::physical_clearance)) return;
        for (const PartRules& part : board_.book->parts)
            for (const auto& [side, courtyard] : part.courtyards)
                if ((side == layer_ || !has_layer(board_.outer_layers(), layer_)) && is_near(courtyard))
                    avoid(courtyard, gap(Constraint::physical_clearance, RuleItem::of(part)));
    }

    /// Without the rings that are far from this pour.
    Polygons polygons_near(const Figure& figure) const {
        Figure near{{}, figure.filled, figure.radius};
        std::ranges::copy_if(figure.rings, std::back_inserter(near.rings), [&](const std::vector<Vec>& ring) {
            return Figure{{ring}, false, figure.radius}.box().meets(window_);
        });
        return near.rings.empty() ? Polygons{} : polygons_of(near);
    }

    void meet(const RivalPiece& rival) {
        const RuleItem other = RuleItem::of(*rival.plane);
        const Nanometres room =
            std::max({gap(Constraint::clearance, other), gap(Constraint::physical_clearance, other), Nanometres{0}});
        if (!rival.figure->box().meets(window_)) return;
        const Polygons near = common(polygons_near(*rival.figure), rectangle_of(window_));
        // The last chord of a rounded corner may sag by 2.25 times the tolerance.
        append(rival.is_removed ? islands_ : barred_,
               grown(near, room + extra_gap_ + error_ + job_.safety + pen_, error_ / 3));
    }

    /// Those that end in the pour, or in each other.
    Polygons spokes_that_reach(const Strips& strips, const std::vector<Strip>& work) const {
        std::vector<BoxTree::Entry> entries;
        entries.reserve(spokes_.size());
        for (std::uint32_t k = 0; k < spokes_.size(); ++k) entries.push_back({spokes_[k].figure.box(), k});
        const BoxTree tree(std::move(entries));
        const auto holds = [](const Spoke& spoke, Vec at) {
            return Body(spoke.figure).cores_within(Body({at, at}, 0), 1);
        };
        Polygons kept;
        for (const Spoke& spoke : spokes_) {
            const std::optional<Region>& pour = work[strips.at(spoke.tip)].places->reached;
            bool reaches = pour && pour->is_near(spoke.tip, pen_);
            tree.for_each({spoke.tip, spoke.tip}, [&](std::uint32_t k) {
                reaches =
                    reaches || (&spokes_[k] != &spoke && holds(spokes_[k], spoke.tip) && holds(spoke, spokes_[k].tip));
            });
            if (reaches) append(kept, polygons_of(spoke.figure));
        }
        return kept;
    }

    /// Copper that is less than twice the least width long is of no use.
    void drop_blobs(Polygons& centres) const {
        std::erase_if(centres, [&](const ClipperLib::Path& path) {
            if (!ClipperLib::Orientation(path)) return false;
            const Box box = figure_of({path}).box();
            return std::max(box.high.x - box.low.x, box.high.y - box.low.y) < filling_.least_width;
        });
    }

    std::vector<Figure> hatch_anchors() const {
        Polygons all = shrunk(without(rings_, {}), pen_);
        append(all, shrunk(without(barred_, {}), pen_));
        append(all, anchors_);
        return parts_of(all);
    }

    const Layout& layout_;
    const RuleLookup& rules_;
    const Board& board_;
    const FillJob& job_;
    const Plane& plane_;
    const Filling& filling_;
    RuleItem zone_;
    int layer_;
    Nanometres error_;
    Nanometres extra_gap_;
    Nanometres pen_;  ///< its radius
    Box window_;
    Polygons barred_;    ///< to the pen's centre
    Polygons islands_;   ///< likewise, before other pours lost their islands
    Polygons reliefs_;   ///< the gaps round pads of its own net
    Polygons rings_;     ///< of a hatched pour, round those gaps
    Polygons anchors_;   ///< vias that a hatched pour must not leave in a hole
    Polygons left_out_;  ///< at the very end
    std::vector<Spoke> spokes_;
};

}  // namespace

std::vector<Figure> fill_plane(const Layout& layout, const RuleLookup& rules, const FillJob& job) {
    return Filler(layout, rules, job).run();
}

}  // namespace weft::pcb
