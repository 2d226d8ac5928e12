#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "check/board/rules/rule_checks.h"

namespace weft::pcb::checking {
namespace {

using Kind = Item::Kind;

class JointCheck {
public:
    JointCheck(const Scrutiny& scrutiny, std::uint32_t number, Faults& faults)
        : scrutiny_(scrutiny),
          layout_(scrutiny.layout),
          number_(number),
          item_(scrutiny.item(number)),
          faults_(faults) {}

    void check_angles() {
        if (layout_.track(item_).is_arc) return;
        for (const Patch& mine : layout_.patches_of(number_))
            layout_.for_each_patch(mine.layer, mine.body.box(), [&](const Patch& theirs) {
                const Item& other = scrutiny_.item(theirs.item);
                if (&theirs < &mine && other.kind == Kind::track && other.net == item_.net &&
                    !layout_.track(other).is_arc)
                    check_angle(mine, theirs);
            });
    }

    void check_ends(bool loose_ends_count, bool centres_count) {
        const Track& track = layout_.track(item_);
        for (const Vec end : {track.points.front(), track.points.back()}) {
            const Patch tip{number_, track.layer, Body({end, end}, track.width / 2)};
            bool is_held = false;
            scrutiny_.for_each_piece(track.layer, tip.body.box(), [&](const PourPiece& piece) {
                is_held =
                    is_held || (scrutiny_.item_of(piece).net == item_.net && tip.body.is_nearer_than(piece.body, 0));
            });
            for_each_touched(tip, [&](const Patch& patch) {
                is_held = true;
                if (centres_count && scrutiny_.item(patch.item).kind == Kind::via &&
                    is_off_centre(end, patch.item, patch))
                    faults_.push_back({BoardRule::off_centre, item_, scrutiny_.item(patch.item), end, track.layer});
            });
            if (!is_held && loose_ends_count)
                return faults_.push_back({BoardRule::dangling, item_, {}, end, track.layer});
        }
    }

    /// A via is of no use unless something joins it on two layers.
    void check_via() {
        const RuleItem own = scrutiny_.rule_item(number_);
        LayerSet used = 0;
        for (const Patch& land : layout_.patches_of(number_))
            for_each_touched(
                land, [&](const Patch& other) { used |= only_layer(layout_.patches_of(other.item).front().layer); });
        for (const Patch& land : layout_.patches_of(number_))
            scrutiny_.for_each_piece(land.layer, land.body.box(), [&](const PourPiece& piece) {
                if (std::ranges::binary_search(piece.items, number_)) used |= only_layer(land.layer);
            });
        if (std::popcount(used) < 2 && item_.net != no_net)
            faults_.push_back({BoardRule::dangling,
                               item_,
                               {},
                               own.at,
                               std::countr_zero(own.layers),
                               0,
                               0,
                               scrutiny_.rules.ask(Constraint::via_dangling, own, nullptr, any_layer).rule});
    }

    void check_backdrills() {
        for (const Patch& mine : layout_.patches_of(number_))
            for_each_touched(mine, [&](const Patch& other) {
                if (layout_.is_drilled_away(other.item, other.layer) &&
                    std::ranges::count(faults_, scrutiny_.item(other.item), &BoardFault::other) == 0)
                    faults_.push_back({BoardRule::drilled_away, item_, scrutiny_.item(other.item),
                                       other.body.first_edge().from, other.layer});
            });
    }

private:
    /// The pads, tracks and vias of any net.
    void for_each_touched(const Patch& mine, const auto& visit) const {
        layout_.for_each_patch(mine.layer, mine.body.box(), [&](const Patch& other) {
            const Item& item = scrutiny_.item(other.item);
            if (other.item != number_ && (item.is_wiring() || item.kind == Kind::pad) && layout_.joins(mine, other))
                visit(other);
        });
    }

    /// Unless another track on that layer runs on to the centre.
    bool is_off_centre(Vec end, std::uint32_t via, const Patch& land) const {
        const Vec centre = land.body.first_edge().from;
        return land.body.is_nearer_than(Body({end, end}, 0), 0) &&
               std::ranges::none_of(scrutiny_.neighbours[via], [&](std::uint32_t other) {
                   if (scrutiny_.item(other).kind != Kind::track) return false;
                   const Track& track = layout_.track(scrutiny_.item(other));
                   return track.layer == land.layer && std::ranges::count(track.points, centre) > 0;
               });
    }

    void check_angle(const Patch& mine, const Patch& theirs) {
        const Segment& a = mine.body.first_edge();
        const Segment& b = theirs.body.first_edge();
        const bool are_parallel = side_of({{}, a.to - a.from}, b.to - b.from) == 0;
        if (!within(a, b, 0) || a.from == a.to || b.from == b.to) return;
        const Vec at = nearest_approach(a, b).middle;
        const bool share_end = (a.from == at || a.to == at) && (b.from == at || b.to == at);
        bool is_in_pad = false;
        layout_.for_each_patch(mine.layer, {at, at}, [&](const Patch& patch) {
            is_in_pad |=
                scrutiny_.item(patch.item).kind == Kind::pad && patch.body.is_nearer_than(Body({at, at}, 0), 1);
        });
        if (is_in_pad || (are_parallel && !share_end)) return;
        const Vec p = a.to == at ? a.from - a.to : a.to - a.from;
        const Vec q = b.to == at ? b.from - b.to : b.to - b.from;
        double degrees = std::abs(std::remainder(std::atan2(p.y, p.x) - std::atan2(q.y, q.x), 2 * std::numbers::pi)) *
                         180 / std::numbers::pi;
        // KiCad's own reckoning where a track ends on the side of another.
        if (!share_end && degrees > 90 + 1e-6) degrees -= 90;
        const RuleItem other = scrutiny_.rule_item(theirs);
        const Demand demand =
            scrutiny_.rules.ask(Constraint::track_angle, scrutiny_.rule_item(mine), &other, mine.layer);
        const std::int64_t angle = std::llround(degrees * 1000);
        if (const std::optional<std::int64_t> limit = broken_limit(demand, angle))
            faults_.push_back({BoardRule::track_angle, item_, scrutiny_.item(theirs.item), at, mine.layer, angle,
                               *limit, demand.rule});
    }

    const Scrutiny& scrutiny_;
    const Layout& layout_;
    std::uint32_t number_;
    const Item& item_;
    Faults& faults_;
};

}  // namespace

Faults check_joints(const Scrutiny& scrutiny) {
    const auto is_backdrilled = [](const auto& each) { return !each.lands.backdrills.empty(); };
    const bool has_backdrills = std::ranges::any_of(scrutiny.board.pads, is_backdrilled) ||
                                std::ranges::any_of(scrutiny.board.padstacks, is_backdrilled);
    const bool angles = scrutiny.rules.has_rules_on(Constraint::track_angle);
    const bool loose_ends = scrutiny.counts("track_dangling");
    const bool centres = scrutiny.counts("track_not_centered_on_via");
    const bool loose_vias = scrutiny.counts("via_dangling", Constraint::via_dangling);
    return scrutiny.for_all_items([&](std::uint32_t number, Faults& faults) {
        const Kind kind = scrutiny.item(number).kind;
        JointCheck check(scrutiny, number, faults);
        if (kind == Kind::track && has_backdrills) check.check_backdrills();
        if (kind == Kind::track && angles) check.check_angles();
        if (kind == Kind::track && (loose_ends || centres)) check.check_ends(loose_ends, centres);
        if (kind == Kind::via && loose_vias) check.check_via();
    });
}

}  // namespace weft::pcb::checking
