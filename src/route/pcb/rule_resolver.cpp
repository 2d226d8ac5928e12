#include "route/pcb/rule_resolver.h"

#include <atomic>
#include <cmath>

#include "route/pcb/distance.h"

namespace weft::pcb {
namespace {

constexpr std::size_t most_table_entries = std::size_t{1} << 24U;
/// Stands for "they may overlap".
constexpr Nanometres no_room = -4 * most_extent;
/// Makes every answer differ from an entry that is not filled yet.
constexpr Nanometres entry_bias = 8 * most_extent;

ZeroedArray<Nanometres> table_of(std::size_t entries) {
    return entries <= most_table_entries ? ZeroedArray<Nanometres>(entries) : ZeroedArray<Nanometres>();
}

Nanometres looked_up(ZeroedArray<Nanometres>& table, std::size_t place, const auto& find) {
    if (table.data() == nullptr) return find();
    const std::atomic_ref<Nanometres> entry(table[place]);
    Nanometres biased = entry.load(std::memory_order_relaxed);
    if (biased == 0) entry.store(biased = find() + entry_bias, std::memory_order_relaxed);
    return biased - entry_bias;
}

}  // namespace

RuleResolver::RuleResolver(const Board& board)
    : board_(&board),
      lookup_(board),
      classes_(board.rules.size()),
      minds_mask_(board.book && board.book->severity_of("solder_mask_bridge") == Severity::error),
      reach_(lookup_.reach()) {
    for (std::uint32_t k = 0; k < board.nets.size(); ++k) {
        const Net& net = board.nets[k];
        if (classes_[net.rules].member == no_net) classes_[net.rules].member = NetId{k};
        if (net.partner != no_net) partners_.emplace(std::pair(net.rules, class_of(net.partner)), NetId{k});
    }
    for (std::size_t k = 0; k < classes_.size(); ++k)
        for (const std::uint32_t via : board.rules[k].vias) {
            const Padstack& stack = board.padstacks[via];
            if (classes_[k].via == nullptr) classes_[k].via = &stack;
            for (const LayerFigure& copper : stack.figures)
                if (stack.drill > 0)
                    classes_[k].ring = std::min(classes_[k].ring, ring_round({{}, {}, stack.drill}, copper.figure));
        }
    betweens_ = table_of(classes_.size() * classes_.size() * 8 * (board.layers.size() + 1));
    via_gaps_ = table_of(classes_.size() * classes_.size());
    if (!board.book) return;

    nowhere_.assign(board.book->areas.size(), false);
    everywhere_.assign(board.book->areas.size(), true);
    Nanometres widest = 0;
    for (const Rules& rules : board.rules) widest = std::max(widest, rules.width);
    for (const Class& each : classes_)
        if (each.via != nullptr) widest = std::max(widest, 2 * each.via->figures[0].figure.radius);
    std::vector<BoxTree::Entry> entries;
    for (const RuleArea& area : board.book->areas)
        if (!area.figure.rings.empty()) entries.push_back({area.figure.box().grown(reach_ + 2 * widest)});
    areas_ = BoxTree(std::move(entries));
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
    rooms_ = table_of(profiles_.size() * classes_.size() * 2);
    profile_of_signature_.clear();
    Nanometres expansion = 0;
    for (const Subject& each : profiles_) {
        expansion = std::max(expansion, each.exposure.margin.value_or(0));
        reach_ = std::max(reach_, lookup_.reach() - each.ring.value_or(0));
    }
    if (!minds_mask_) return;
    for (const Class& each : classes_)
        for_each_layer(board_->outer_layers(), [&](int side) {
            if (each.via != nullptr)
                expansion =
                    std::max(expansion, planned(each.member, Copper::via, side, true).exposure.margin.value_or(0));
        });
    reach_ = std::max(reach_, 2 * expansion + std::max(board_->book->mask.to_copper, board_->book->mask.least_web) + 1);
}

RuleResolver::Subject RuleResolver::planned(NetId net, Copper kind, int layer, bool is_near) const {
    static const Padstack no_via{.figures = {{0, Figure::disc({}, 0)}}};
    const Class& own = classes_[class_of(net)];
    const std::vector<bool>& areas = is_near ? everywhere_ : nowhere_;
    if (kind != Copper::via) return {.item = RuleItem::planned_track(net, std::max(layer, 0), areas), .layer = layer};
    const Padstack& stack = own.via != nullptr ? *own.via : no_via;
    Subject via{.item = RuleItem::planned_via(net, stack, areas), .layer = layer, .ring = own.ring};
    if (minds_mask_ && layer != any_layer && has_layer(stack.exposure.sides, layer))
        via.exposure = {only_layer(layer), lookup_.mask_expansion(via.item, {}, layer)};
    return via;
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

bool RuleResolver::is_barred_from(std::uint32_t area, Subject mine) const {
    std::vector<bool> here = nowhere_;
    here[area] = true;
    mine.item.areas_in_reach = &here;
    const auto breaks = [&](Constraint kind, Nanometres size, int layer) {
        const Demand demand = lookup_.ask(kind, mine.item, nullptr, layer);
        return !demand.is_off() && (size < demand.least() || size > demand.limits.most.value_or(size));
    };
    if (lookup_.forbids(mine.item) != nullptr) return true;
    if (mine.item.stack == nullptr)
        return breaks(Constraint::track_width, board_->width(mine.item.net, mine.layer), mine.layer);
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
        case Aspect::area:
            return is_barred_from(fixed.area, mine) ? 0 : no_room;
        default:
            return fixed.aspect == (is_via ? Aspect::wire_keepout : Aspect::via_keepout)
                       ? no_room
                       : board_->to_keepout(mine.item.net, mine.item.kind, mine.layer);
    }
}

/// The most that any net of the class needs: a stranger, or the item's partner. A differential pair that has rules of
/// its own has no stranger in its class.
Nanometres RuleResolver::find_room(const Subject& fixed, std::uint32_t rules, Copper kind) const {
    if (fixed.layer == any_layer && fixed.aspect != Aspect::drill) {
        Nanometres most = no_room;
        Subject on_layer = fixed;
        for (on_layer.layer = 0; on_layer.layer <= board_->bottom_layer(); ++on_layer.layer)
            most = std::max(most, find_room(on_layer, rules, kind));
        return most;
    }
    const NetId partner = fixed.item.net == no_net ? no_net : board_->nets[index(fixed.item.net)].partner;
    const bool has_partner = partner != no_net && class_of(partner) == rules;
    const Nanometres for_partner =
        has_partner ? gap(fixed, planned(partner, kind, fixed.layer, fixed.is_near_area)) : no_room;
    if (has_partner && class_of(fixed.item.net) == rules && board_->rules[rules].pair_class != 0) return for_partner;
    Subject stranger = planned(classes_[rules].member, kind, fixed.layer, fixed.is_near_area);
    stranger.item.is_stranger = true;
    return std::max(for_partner, gap(fixed, stranger));
}

std::optional<Nanometres> RuleResolver::room(Profile profile, NetId net, Copper kind, int layer) const {
    const std::size_t number = index(profile) + (profiles_[index(profile)].aspect == Aspect::edge ? layer + 1 : 0);
    const std::uint32_t rules = class_of(net);
    const Nanometres found = looked_up(rooms_, (number * classes_.size() + rules) * 2 + (kind == Copper::via ? 1 : 0),
                                       [&] { return find_room(profiles_[number], rules, kind); });
    // With no clearance, copper still may not touch.
    return found == no_room ? std::nullopt : std::optional(std::max<Nanometres>(found, 1));
}

Nanometres RuleResolver::own_via_room(Profile profile, NetId net) const {
    const Subject& fixed = profiles_[index(profile)];
    const bool has_rules = lookup_.has_rules_on(Constraint::physical_clearance) ||
                           lookup_.has_rules_on(Constraint::physical_hole_clearance);
    if (!has_rules || fixed.aspect != Aspect::copper) return 0;
    const Subject mine = planned(class_of(fixed.item.net) == class_of(net) ? fixed.item.net : net, Copper::via,
                                 fixed.layer, fixed.is_near_area);
    return std::max({Nanometres{0}, least(Constraint::physical_clearance, mine, fixed),
                     least(Constraint::physical_hole_clearance, mine, fixed) -
                         std::min(*mine.ring, fixed.ring.value_or(most_extent))});
}

Nanometres RuleResolver::between(NetId a, Copper a_kind, NetId b, Copper b_kind, int layer, bool is_near) const {
    const std::uint32_t first = class_of(a);
    const std::uint32_t second = class_of(b);
    const std::size_t variant = (a_kind == Copper::via ? 4 : 0) + (b_kind == Copper::via ? 2 : 0) + (is_near ? 1 : 0);
    return looked_up(betweens_,
                     ((first * classes_.size() + second) * 8 + variant) * (board_->layers.size() + 1) + layer + 1, [&] {
                         const auto paired = partners_.find({first, second});
                         const NetId member = paired != partners_.end() ? paired->second : classes_[first].member;
                         Nanometres most = a_kind == Copper::via && b_kind == Copper::via ? between_vias(a, b) : 0;
                         for_each_layer(layer == any_layer ? board_->all_layers() : only_layer(layer), [&](int on) {
                             Subject drawn = planned(member, a_kind, on, is_near);
                             drawn.is_near_area = is_near;
                             most = std::max(most, find_room(drawn, second, b_kind));
                         });
                         return most;
                     });
}

Nanometres RuleResolver::between_vias(NetId a, NetId b) const {
    return looked_up(via_gaps_, class_of(a) * classes_.size() + class_of(b), [&] {
        const Subject first = planned(classes_[class_of(a)].member, Copper::via, any_layer, true);
        Subject second = planned(classes_[class_of(b)].member, Copper::via, any_layer, true);
        Nanometres from_holes = std::max(least(Constraint::hole_to_hole, first, second),
                                         least(Constraint::physical_hole_clearance, first, second) + *first.ring);
        second.item.is_stranger = true;
        from_holes = std::max(from_holes, least(Constraint::hole_to_hole, first, second));
        return std::max(board_->via_spacing, from_holes - *first.ring - *second.ring);
    });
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
