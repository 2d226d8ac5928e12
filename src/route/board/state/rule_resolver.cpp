#include "route/board/state/rule_resolver.h"

#include <atomic>
#include <cmath>

#include "model/board/rules/regions.h"
#include "route/board/state/distance.h"

namespace weft::pcb {
namespace {

constexpr std::size_t most_table_entries = std::size_t{1} << 24U;
/// Stands for "they may overlap".
constexpr Nanometres no_room = -4 * most_extent;
/// Makes every answer differ from an entry that is not filled yet.
constexpr Nanometres entry_bias = 8 * most_extent;

}  // namespace

void RuleResolver::Memo::reserve(std::size_t common) {
    if (common <= most_table_entries) table_ = ZeroedArray<Nanometres>(common);
}

Nanometres RuleResolver::Memo::get(std::uint64_t number, const auto& find) const {
    if (number >= table_.size()) {
        const auto known = others_.find(number);
        return known != others_.end() ? known->second : others_.emplace(number, find()).first->second;
    }
    const std::atomic_ref<Nanometres> entry(table_[number]);
    Nanometres biased = entry.load(std::memory_order_relaxed);
    if (biased == 0) entry.store(biased = find() + entry_bias, std::memory_order_relaxed);
    return biased - entry_bias;
}

RuleResolver::RuleResolver(const Board& board)
    : board_(&board),
      lookup_(board),
      minds_mask_(board.book && board.book->severity_of("solder_mask_bridge") == Severity::error),
      reach_(lookup_.reach()) {
    std::vector<NetId> members(board.rules.size(), no_net);
    for (std::uint32_t k = board.nets.size(); k-- > 0;) members[board.nets[k].rules] = NetId{k};
    for (std::size_t k = 0; k < members.size(); ++k) add_gauges(board.rules[k], members[k]);
    betweens_.reserve(gauges_.size() * gauges_.size() * (board.layers.size() + 1) *
                      (first_area + (board.book ? std::min<std::size_t>(board.book->areas.size(), 4) : 0)));
    via_gaps_.reserve(gauges_.size() * gauges_.size());
    if (!board.book) return;

    nowhere_.assign(board.book->areas.size(), false);
    everywhere_.assign(board.book->areas.size(), true);
    sizes_.reserve((first_area + everywhere_.size()) * gauges_.size() * board.layers.size());
    Nanometres widest = 0;
    for (const Rules& rules : board.rules) widest = std::max(widest, rules.width);
    for (const Gauge& each : gauges_)
        if (each.via != nullptr) widest = std::max(widest, 2 * each.via->figures[0].figure.radius);
    std::vector<BoxTree::Entry> entries;
    for (std::uint32_t k = 0; k < board.book->areas.size(); ++k)
        if (const Figure& area = board.book->areas[k].figure; !area.rings.empty())
            entries.push_back({area.box().grown(reach_ + 2 * widest), k});
    areas_ = BoxTree(std::move(entries));
}

void RuleResolver::add_gauges(const Rules& rules, NetId member) {
    first_gauge_.push_back(gauges_.size());
    gauges_.push_back({member});
    std::vector<std::pair<std::uint32_t, std::uint32_t>>& own = via_gauges_.emplace_back();
    const std::size_t unlisted = gauges_.size();
    gauges_.push_back({member, true, rules.vias.empty() ? nullptr : &board_->padstacks[rules.vias[0]]});
    for (const std::vector<std::uint32_t>* vias : {&rules.vias, &rules.spare_vias})
        for (const std::uint32_t via : *vias) {
            const Padstack& stack = board_->padstacks[via];
            Nanometres ring = most_extent;
            for (const LayerFigure& copper : stack.figures)
                if (stack.drill > 0) ring = std::min(ring, ring_round({{}, {}, stack.drill}, copper.figure));
            own.emplace_back(via, gauges_.size());
            gauges_.push_back({member, true, &stack, ring});
            gauges_[unlisted].ring = std::min(gauges_[unlisted].ring, ring);
        }
    std::ranges::sort(own);
}

std::uint32_t RuleResolver::gauge_of(const Stroke& stroke) const {
    const std::uint32_t first = first_gauge_[class_of(stroke.net)];
    if (!stroke.is_via()) return first;
    const std::vector<std::pair<std::uint32_t, std::uint32_t>>& vias = via_gauges_[class_of(stroke.net)];
    const auto found = std::ranges::lower_bound(vias, std::pair(stroke.padstack, 0U));
    return found != vias.end() && found->first == stroke.padstack ? found->second : first + 1;
}

std::uint32_t RuleResolver::place_of(const Stroke& stroke) const {
    std::uint32_t place = far;
    if (!has_areas()) return place;
    areas_.for_each(stroke.box(), [&](std::uint32_t number) {
        const RuleArea& area = board_->book->areas[number];
        const bool enters = (area.layers & stroke.layers) != 0 &&
                            (board_->is_package ? lies_in_region(area.figure.box(), stroke.a, stroke.b)
                                                : gap_to(area.figure, stroke.a, stroke.b) <= 0);
        place = std::max(place, enters ? first_area + number : near);
    });
    return place;
}

bool RuleResolver::has_area_near(const Box& box) const {
    bool is_near = false;
    areas_.for_each(box, [&](std::uint32_t) { is_near = true; });
    return is_near;
}

bool RuleResolver::areas_may_bar() const {
    return std::ranges::any_of(std::array{Constraint::disallow, Constraint::track_width, Constraint::via_diameter,
                                          Constraint::hole_size, Constraint::annular_width},
                               [&](Constraint kind) { return lookup_.has_rules_on(kind); });
}

RuleResolver::Profile RuleResolver::profile_of(Subject subject, const Box& box) {
    const RuleItem& item = subject.item;
    subject.is_near_area = is_near_area(box);
    if (minds_mask_ && subject.layer != any_layer && has_layer(board_->outer_layers(), subject.layer)) {
        const std::uint32_t part = (*board_->book)[item.origin].part;
        subject.may_bare |= part != nobody && board_->book->parts[part].allows_mask_bridges;
        const bool is_open = has_layer(subject.exposure.sides, subject.layer);
        // KiCad counts the expansion of pads and drawings even where they are covered.
        const bool expands = is_open || item.pad != nullptr || item.graphic != nullptr;
        subject.exposure = {is_open ? only_layer(subject.layer) : 0,
                            expands ? lookup_.mask_expansion(item, subject.exposure.margin, subject.layer) : 0};
    } else {
        subject.exposure = {};
    }
    const NetId partner = item.net == no_net ? no_net : board_->nets[index(item.net)].partner;
    const std::array<std::int64_t, 15> traits{subject.may_bare,
                                              subject.exposure.sides,
                                              static_cast<std::int64_t>(subject.aspect),
                                              subject.layer,
                                              subject.ring.value_or(no_room),
                                              subject.exposure.margin.value_or(no_room),
                                              subject.area,
                                              subject.is_near_area,
                                              static_cast<std::int64_t>(item.type),
                                              static_cast<std::int64_t>(item.kind),
                                              item.net == no_net ? -1 : std::int64_t{class_of(item.net)},
                                              partner == no_net ? -1 : std::int64_t{class_of(partner)},
                                              item.pad != nullptr    ? item.pad->clearance.value_or(0)
                                              : item.hole != nullptr ? item.hole->clearance
                                                                     : 0,
                                              item.hole == nullptr   ? 0
                                              : item.hole->is_slot() ? 2
                                                                     : 1,
                                              item.other_layer ? static_cast<std::int64_t>(*item.other_layer) : 0};
    std::string signature(reinterpret_cast<const char*>(traits.data()), sizeof traits);
    if (subject.aspect != Aspect::area) signature += lookup_.conditions().signature(item, subject.layer);
    const auto [known, is_new] =
        profile_of_signature_.try_emplace(std::move(signature), static_cast<Profile>(profiles_.size()));
    if (!is_new) return known->second;
    profiles_.push_back(subject);
    // What the edge asks may differ by layer, so those of its layers follow.
    for (subject.layer = 0; subject.aspect == Aspect::edge && subject.layer <= board_->bottom_layer(); ++subject.layer)
        profiles_.push_back(subject);
    return known->second;
}

void RuleResolver::finish_profiles() {
    rooms_.reserve(profiles_.size() * gauges_.size());
    profile_of_signature_.clear();
    Nanometres expansion = 0;
    for (const Subject& each : profiles_) {
        expansion = std::max(expansion, each.exposure.margin.value_or(0));
        reach_ = std::max(reach_, lookup_.reach() - each.ring.value_or(0));
    }
    if (!minds_mask_) return;
    for (const Gauge& each : gauges_)
        for_each_layer(board_->outer_layers(), [&](int side) {
            if (each.via != nullptr)
                expansion = std::max(expansion, planned(each, each.member, side, near).exposure.margin.value_or(0));
        });
    reach_ = std::max(reach_, 2 * expansion + std::max(board_->book->mask.to_copper, board_->book->mask.least_web) + 1);
}

RuleResolver::Subject RuleResolver::planned(const Gauge& gauge, NetId net, int layer, std::uint32_t place) const {
    static const Padstack no_via{.figures = {{0, Figure::disc({}, 0)}}};
    const std::vector<bool>& areas = place == far ? nowhere_ : everywhere_;
    const Padstack& stack = gauge.via != nullptr ? *gauge.via : no_via;
    Subject own{.item = gauge.is_via ? RuleItem::planned_via(net, stack, areas)
                                     : RuleItem::planned_track(net, std::max(layer, 0), areas),
                .layer = layer,
                .is_near_area = place != far};
    if (place >= first_area) own.item.area_entered = place - first_area;
    if (!gauge.is_via) return own;
    own.ring = gauge.ring;
    if (minds_mask_ && layer != any_layer && has_layer(stack.exposure.sides, layer))
        own.exposure = {only_layer(layer), lookup_.mask_expansion(own.item, {}, layer)};
    return own;
}

Nanometres RuleResolver::least(Constraint kind, const Subject& a, const Subject& b) const {
    const Demand demand = lookup_.ask(kind, a.item, &b.item, a.layer);
    return demand.is_off() ? no_room : demand.least();
}

Nanometres RuleResolver::mask_gap(const Subject& fixed, const Subject& mine) const {
    const LayerSet theirs = fixed.exposure.sides;
    const LayerSet own = mine.exposure.sides;
    if (own == 0 && (theirs == 0 || fixed.may_bare)) return no_room;
    const MaskRules& mask = board_->book->mask;
    return fixed.exposure.margin.value_or(0) + mine.exposure.margin.value_or(0) +
           ((theirs & own) == 0 ? mask.to_copper
            : fixed.may_bare    ? std::max(mask.to_copper, mask.least_web)
                                : mask.least_web) +
           1;
}

Nanometres RuleResolver::copper_gap(const Subject& fixed, const Subject& mine) const {
    Nanometres room = std::max(
        {least(Constraint::clearance, mine, fixed), least(Constraint::physical_clearance, mine, fixed),
         fixed.item.net == no_net && fixed.item.graphic == nullptr ? no_room : least(Constraint::creepage, mine, fixed),
         mask_gap(fixed, mine)});
    if (fixed.ring || mine.ring) {
        const Nanometres from_hole = std::max(least(Constraint::hole_clearance, mine, fixed),
                                              least(Constraint::physical_hole_clearance, mine, fixed));
        room = std::max(room, from_hole - std::min(fixed.ring.value_or(most_extent), mine.ring.value_or(most_extent)));
    }
    const bool are_vias = fixed.item.type == ItemType::via && mine.item.type == ItemType::via;
    return are_vias ? std::max(room, board_->via_spacing) : room;
}

bool RuleResolver::is_barred(const Subject& mine, Nanometres width) const {
    const auto breaks = [&](Constraint kind, Nanometres size, int layer) {
        const Demand demand = lookup_.ask(kind, mine.item, nullptr, layer);
        return !demand.is_off() && (size < demand.least() || size > demand.limits.most.value_or(size));
    };
    if (lookup_.forbids(mine.item) != nullptr) return true;
    if (mine.item.stack == nullptr) return breaks(Constraint::track_width, width, mine.layer);
    const Nanometres radius = mine.item.stack->figures[0].figure.radius;
    const Nanometres drill = mine.item.stack->drill;
    return breaks(Constraint::via_diameter, 2 * radius, any_layer) || breaks(Constraint::hole_size, drill, any_layer) ||
           breaks(Constraint::annular_width, radius - drill / 2, any_layer);
}

Nanometres RuleResolver::gap(const Subject& fixed, const Subject& mine) const {
    const bool is_via = mine.item.type == ItemType::via;
    const auto at_least = [&](auto... kinds) { return std::max({Nanometres{0}, least(kinds, mine, fixed)...}); };
    switch (fixed.aspect) {
        case Aspect::copper:
            return std::max<Nanometres>(copper_gap(fixed, mine), 0);
        case Aspect::hole:
            return std::max(at_least(Constraint::hole_clearance, Constraint::physical_hole_clearance,
                                     Constraint::physical_clearance),
                            fixed.item.hole == nullptr   ? at_least(Constraint::clearance)
                            : fixed.item.hole->is_slot() ? at_least(Constraint::edge_clearance)
                                                         : 0);
        case Aspect::drill:
            return is_via ? std::max<Nanometres>(at_least(Constraint::hole_to_hole) - *mine.ring, 0) : no_room;
        case Aspect::edge:
            return std::max(at_least(Constraint::edge_clearance, Constraint::physical_clearance), board_->edge_margin);
        case Aspect::opening:
            if (fixed.exposure.sides == 0 || mask_gap(fixed, mine) == no_room) return no_room;
            return std::max<Nanometres>(mask_gap(fixed, mine), 0);
        case Aspect::area: {
            std::vector<bool> here = nowhere_;
            here[fixed.area] = true;
            Subject within = mine;
            within.item.areas_in_reach = &here;
            within.item.area_entered = fixed.area;
            return is_barred(within, board_->width(mine.item.net, mine.layer)) ? 0 : no_room;
        }
        default:
            return fixed.aspect == (is_via ? Aspect::wire_keepout : Aspect::via_keepout)
                       ? no_room
                       : board_->to_keepout(mine.item.net, mine.item.kind, mine.layer);
    }
}

Nanometres RuleResolver::find_room(const Subject& fixed, const Gauge& gauge, bool are_partners) const {
    if (fixed.layer == any_layer && fixed.aspect != Aspect::drill) {
        Nanometres most = no_room;
        Subject on_layer = fixed;
        for (on_layer.layer = 0; on_layer.layer <= board_->bottom_layer(); ++on_layer.layer)
            most = std::max(most, find_room(on_layer, gauge, are_partners));
        return most;
    }
    Subject mine = planned(gauge, are_partners ? partner_of(fixed.item.net) : gauge.member, fixed.layer,
                           fixed.is_near_area ? near : far);
    mine.item.is_stranger = !are_partners;
    return gap(fixed, mine);
}

std::optional<Nanometres> RuleResolver::room(Profile profile, const Stroke& like, bool are_partners) const {
    const std::size_t number =
        index(profile) + (profiles_[index(profile)].aspect == Aspect::edge ? like.layer() + 1 : 0);
    const std::uint32_t gauge = gauge_of(like);
    const Nanometres found = rooms_.get((number + (are_partners ? profiles_.size() : 0)) * gauges_.size() + gauge,
                                        [&] { return find_room(profiles_[number], gauges_[gauge], are_partners); });
    // With no clearance, copper still may not touch.
    return found == no_room ? std::nullopt : std::optional(std::max<Nanometres>(found, 1));
}

Nanometres RuleResolver::own_via_room(Profile profile, const Stroke& via) const {
    const Subject& fixed = profiles_[index(profile)];
    const bool has_rules = lookup_.has_rules_on(Constraint::physical_clearance) ||
                           lookup_.has_rules_on(Constraint::physical_hole_clearance);
    if (!has_rules || fixed.aspect != Aspect::copper) return 0;
    const Subject mine =
        planned(gauges_[gauge_of(via)], class_of(fixed.item.net) == class_of(via.net) ? fixed.item.net : via.net,
                fixed.layer, fixed.is_near_area ? near : far);
    return std::max({Nanometres{0}, least(Constraint::physical_clearance, mine, fixed),
                     least(Constraint::physical_hole_clearance, mine, fixed) -
                         std::min(*mine.ring, fixed.ring.value_or(most_extent))});
}

Nanometres RuleResolver::between(const Stroke& a, const Stroke& b) const {
    const bool are_partners = a.net != no_net && b.net != no_net && partner_of(a.net) == b.net;
    const std::uint32_t first = place_of(a);
    const std::uint32_t second = place_of(b);
    if (first < first_area && second < first_area) return between(a, b, std::min(first, second), are_partners);
    return std::min(between(a, b, std::max<std::uint32_t>(first, near), are_partners),
                    between(b, a, std::max<std::uint32_t>(second, near), are_partners));
}

Nanometres RuleResolver::between(const Stroke& a, const Stroke& b, std::uint32_t place, bool are_partners) const {
    const std::uint32_t first = gauge_of(a);
    const std::uint32_t second = gauge_of(b);
    const int layer = std::max(a.layer(), b.layer());
    // Two nets of one class may have partners of different classes, so partners are known by their nets.
    const std::uint64_t variant =
        place + (are_partners ? (index(a.net) + std::uint64_t{1}) * (everywhere_.size() + first_area) : 0);
    return betweens_.get(
        ((variant * gauges_.size() + first) * gauges_.size() + second) * (board_->layers.size() + 1) + layer + 1, [&] {
            Nanometres most = a.is_via() && b.is_via() ? between_vias(a, b) : 0;
            const Gauge& drawn = gauges_[first];
            for_each_layer(layer == any_layer ? board_->all_layers() : only_layer(layer), [&](int on) {
                most = std::max(most, find_room(planned(drawn, are_partners ? a.net : drawn.member, on, place),
                                                gauges_[second], are_partners));
            });
            return most;
        });
}

Nanometres RuleResolver::between_vias(const Stroke& a, const Stroke& b) const {
    const std::array gauges{gauge_of(a), gauge_of(b)};
    return via_gaps_.get(gauges[0] * gauges_.size() + gauges[1], [&] {
        const Subject first = planned(gauges_[gauges[0]], gauges_[gauges[0]].member, any_layer, near);
        Subject second = planned(gauges_[gauges[1]], gauges_[gauges[1]].member, any_layer, near);
        Nanometres from_holes = std::max(least(Constraint::hole_to_hole, first, second),
                                         least(Constraint::physical_hole_clearance, first, second) + *first.ring);
        second.item.is_stranger = true;
        from_holes = std::max(from_holes, least(Constraint::hole_to_hole, first, second));
        return std::max(board_->via_spacing, from_holes - *first.ring - *second.ring);
    });
}

bool RuleResolver::allows_size(const Stroke& stroke) const {
    const std::uint32_t gauge = gauge_of(stroke);
    const std::uint32_t place = place_of(stroke);
    const int layer = std::countr_zero(stroke.layers);
    const Nanometres least =
        sizes_.get((std::uint64_t{place} * gauges_.size() + gauge) * board_->layers.size() + layer, [&] {
            const Subject mine = planned(gauges_[gauge], gauges_[gauge].member, layer, place);
            if (stroke.is_via()) return is_barred(mine, 0) ? most_extent : 0;
            const Demand demand = lookup_.ask(Constraint::track_width, mine.item, nullptr, layer);
            return demand.is_off() ? 0 : demand.least();
        });
    return 2 * stroke.radius >= least;
}

Nanometres ring_round(const Hole& hole, const Figure& figure) {
    double to_nearest_edge = HUGE_VAL;
    double to_far_end = HUGE_VAL;
    figure.for_each_edge([&](Vec a, Vec b) {
        to_nearest_edge = std::min(to_nearest_edge, distance_between(a, b, hole.from, hole.to));
        to_far_end = std::min(to_far_end, std::max(squared_distance(hole.from, a, b), squared_distance(hole.to, a, b)));
    });
    const double depth = to_nearest_edge > 0 && encloses(figure, hole.from) ? to_nearest_edge : -std::sqrt(to_far_end);
    return std::llround(depth) + figure.radius - (hole.diameter + 1) / 2;
}

}  // namespace weft::pcb
