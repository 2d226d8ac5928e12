#include "model/board/rules/rule_lookup.h"

#include <algorithm>

namespace weft::pcb {
namespace {

/// KiCad keeps all else this far from a barcode, so that it can be scanned.
constexpr Nanometres quiet_zone = millimetre;

bool is_gap(Constraint kind) { return kind <= Constraint::physical_hole_clearance; }

Nanometres own_clearance(const RuleItem& item) {
    return item.pad != nullptr ? item.pad->clearance.value_or(0) : item.hole != nullptr ? item.hole->clearance : 0;
}

Nanometres pour_clearance(const RuleItem& item) {
    return item.plane != nullptr && item.plane->filling ? item.plane->filling->clearance : 0;
}

bool ties(const RuleItem& copper, const RuleItem& other) {
    return copper.graphic != nullptr && !other.is_stranger &&
           std::ranges::count(copper.graphic->tied_nets, other.net) > 0;
}

const TunedLayer* tuning_on(const Classing& classing, int layer) {
    const auto found = std::ranges::find(classing.tuning, layer, &TunedLayer::layer);
    return found == classing.tuning.end() ? nullptr : &*found;
}

}  // namespace

RuleLookup::RuleLookup(const Board& board)
    : board_(&board), book_(board.book.get()), conditions_(board), reach_(board.most_clearance()) {
    for (const Plane& plane : board.planes) reach_ = std::max(reach_, pour_clearance(RuleItem::of(plane)));
    if (book_ == nullptr) return;
    reach_ = std::max({reach_, book_->edge_clearance, book_->least_clearance});
    for (const Classing& classing : book_->classings) reach_ = std::max(reach_, classing.clearance);
    for (const Graphic& graphic : board.graphics)
        if ((*book_)[graphic.origin].type == ItemType::barcode) reach_ = std::max(reach_, quiet_zone);
    for (const CustomRule& rule : book_->rules)
        for (const Clause& clause : rule.clauses) {
            if (rule.layers != 0) clauses_[index(clause.kind)].push_back({&rule, &clause});
            if (is_gap(clause.kind)) reach_ = std::max(reach_, clause.limits.least.value_or(0));
        }
}

const Classing& RuleLookup::classing_of(NetId net) const {
    return book_->classings[net == no_net ? 0 : board_->nets[index(net)].classing];
}

Demand RuleLookup::ask(Constraint kind, const RuleItem& a, const RuleItem* b, int layer) const {
    if (book_ == nullptr) return {by_classes(kind, a, b, layer)};
    if (b != nullptr)
        if (const std::optional<Nanometres> gap = overridden(kind, a, *b)) return {{gap}};
    return by_rules({by_setup(kind, a, b, layer)}, kind, a, b, layer);
}

Limits RuleLookup::by_classes(Constraint kind, const RuleItem& a, const RuleItem* b, int layer) const {
    switch (kind) {
        case Constraint::clearance:
            if (const Nanometres own = std::max(own_clearance(a), own_clearance(*b)); own > 0) return {own};
            return {std::max(
                {board_->clearance(a.net, a.kind, b->net, b->kind, layer), pour_clearance(a), pour_clearance(*b)})};
        case Constraint::hole_clearance:
            return {std::max({board_->hole_clearance, own_clearance(a), own_clearance(*b)})};
        case Constraint::hole_to_hole:
            return {board_->hole_spacing};
        case Constraint::edge_clearance:
            return {std::max(board_->to_edge(a.net, a.kind, layer), pour_clearance(a))};
        default:
            return {};
    }
}

std::optional<Nanometres> RuleLookup::overridden(Constraint kind, const RuleItem& a, const RuleItem& b) const {
    if (kind != Constraint::clearance && kind != Constraint::hole_clearance) return std::nullopt;
    if (kind == Constraint::clearance && (ties(a, b) || ties(b, a))) return 0;
    const Nanometres own = std::max(own_clearance(a), own_clearance(b));
    if (own <= 0) return std::nullopt;
    return std::max(own, kind == Constraint::clearance ? book_->least_clearance : board_->hole_clearance);
}

Nanometres RuleLookup::class_clearance(const RuleItem& a, const RuleItem& b, int layer) const {
    Nanometres clearance = 0;
    std::optional<Nanometres> pair_gap;
    for (const RuleItem* item : {&a, &b}) {
        if (!item->has_net()) continue;
        const Classing& classing = classing_of(item->net);
        clearance = std::max(clearance, classing.clearance);
        if (!are_partners(*board_, a, b)) continue;
        const TunedLayer* tuned = tuning_on(classing, layer);
        for (const Nanometres gap :
             {classing.pair_gap, tuned != nullptr ? tuned->pair_gap.value_or(most_extent) : most_extent})
            if (gap < classing.clearance) pair_gap = gap;
    }
    return std::max({pair_gap.value_or(clearance), pour_clearance(a), pour_clearance(b), book_->least_clearance});
}

Limits RuleLookup::by_setup(Constraint kind, const RuleItem& a, const RuleItem* b, int layer) const {
    const Minimums least = board_->minimums.value_or(Minimums{});
    const Classing& classing = classing_of(a.net);
    const bool is_micro = a.stack != nullptr && a.stack->type == ViaType::micro;
    const bool is_paired = a.net != no_net && board_->nets[index(a.net)].partner != no_net;
    const TunedLayer* tuned = tuning_on(classing, layer);
    if (tuned != nullptr && tuned->pair_gap && !is_paired) tuned = nullptr;
    switch (kind) {
        case Constraint::clearance:
            return {class_clearance(a, *b, layer)};
        case Constraint::hole_clearance:
            return {board_->hole_clearance};
        case Constraint::edge_clearance:
            return {book_->edge_clearance};
        case Constraint::hole_to_hole:
            return {board_->hole_spacing};
        case Constraint::physical_clearance:
            return a.type == ItemType::barcode || b->type == ItemType::barcode ? Limits{quiet_zone} : Limits{};
        case Constraint::track_width:
            if (tuned != nullptr) return {tuned->width, tuned->width, tuned->width};
            return {least.width, is_paired ? classing.pair_width : classing.width};
        case Constraint::via_diameter:
            return {is_micro ? classing.micro_diameter : least.via_diameter, classing.via_diameter};
        case Constraint::hole_size:
            return {is_micro ? book_->least_micro_drill : least.via_drill, classing.via_drill};
        case Constraint::annular_width:
            return {least.via_ring};
        case Constraint::diff_pair_gap:
            if (tuned != nullptr && tuned->pair_gap) return {tuned->pair_gap, tuned->pair_gap, tuned->pair_gap};
            return {book_->least_clearance, classing.pair_gap};
        case Constraint::connection_width:
            return {book_->least_connection};
        case Constraint::min_resolved_spokes:
            return {book_->least_spokes};
        default:
            return {};
    }
}

Demand RuleLookup::by_rules(Demand demand, Constraint kind, const RuleItem& a, const RuleItem* b, int layer) const {
    Limits& limits = demand.limits;
    for (const auto& [rule, clause] : clauses_[index(kind)]) {
        if (layer != any_layer && !has_layer(rule->layers, layer)) continue;
        const Truth holds = conditions_.hold(rule->condition, a, b, layer);
        const Limits& stated = clause->limits;
        if (holds == Truth::yes) {
            limits = {stated.least ? stated.least : limits.least, stated.best ? stated.best : limits.best,
                      stated.most ? stated.most : limits.most};
            demand.rule = rule;
            demand.clause = clause;
        } else if (holds == Truth::maybe && rule->severity != Severity::ignore) {
            if (demand.is_off()) demand = {};
            limits.least = std::max(limits.least, stated.least);
            if (stated.most) limits.most = std::min(limits.most.value_or(*stated.most), *stated.most);
        }
    }
    return demand;
}

const CustomRule* RuleLookup::forbids(const RuleItem& item) const {
    const unsigned own = item.type == ItemType::via ? barred::vias(item.stack->type) : barred::tracks;
    for (const unsigned what : {own, item.type == ItemType::via ? barred::holes : 0U}) {
        const CustomRule* last = nullptr;
        for (const auto& [rule, clause] : clauses_[index(Constraint::disallow)]) {
            if ((clause->barred & what) == 0 || (rule->layers & item.layers) == 0) continue;
            const Truth holds = conditions_.hold(rule->condition, item, nullptr, any_layer);
            if (holds == Truth::yes || (holds == Truth::maybe && rule->severity != Severity::ignore)) last = rule;
        }
        if (last != nullptr && last->severity != Severity::ignore) return last;
    }
    return nullptr;
}

Demand RuleLookup::inherited(Constraint kind, const RuleItem& item, const RuleItem* pour, int layer) const {
    if (!has_rules_on(kind)) return {};
    const Demand own = by_rules({}, kind, item, pour, layer);
    const std::uint32_t part = (*book_)[item.origin].part;
    if (own.rule != nullptr || item.type != ItemType::pad || part == nobody) return own;
    return by_rules({}, kind, RuleItem::of(book_->parts[part]), pour, layer);
}

Nanometres RuleLookup::mask_expansion(const RuleItem& item, const std::optional<Nanometres>& own_margin,
                                      int layer) const {
    if (own_margin) return *own_margin;
    if (item.type == ItemType::text || item.type == ItemType::zone || item.type == ItemType::barcode) return 0;
    return inherited(Constraint::solder_mask_expansion, item, nullptr, layer)
        .limits.best.value_or(book_->mask.expansion);
}

PourContact RuleLookup::contact(const RuleItem& item, const Plane& pour) const {
    const RuleItem zone = RuleItem::of(pour);
    std::optional<PourContact> contact = item.pad != nullptr ? item.pad->contact : std::nullopt;
    if (!contact)
        if (const Clause* clause = inherited(Constraint::zone_connection, item, &zone, pour.area.layer).clause)
            contact = clause->contact;
    if (!contact && book_ != nullptr)
        if (const std::uint32_t part = (*book_)[item.origin].part; part != nobody) contact = book_->parts[part].contact;
    const PourContact found = contact.value_or(pour.filling->contact);
    if (found != PourContact::thermal_at_holes) return found;
    return item.pad != nullptr && item.pad->hole ? PourContact::thermal : PourContact::solid;
}

Nanometres RuleLookup::thermal_gap(const RuleItem& item, const Plane& pour) const {
    if (item.pad != nullptr && item.pad->thermal_gap) return *item.pad->thermal_gap;
    const RuleItem zone = RuleItem::of(pour);
    const Demand demand = inherited(Constraint::thermal_relief_gap, item, &zone, pour.area.layer);
    return demand.rule != nullptr ? demand.least() : pour.filling->thermal_gap;
}

Nanometres RuleLookup::spoke_width(const RuleItem& item, const Plane& pour) const {
    if (item.pad != nullptr && item.pad->spoke_width)
        return std::max(*item.pad->spoke_width, pour.filling->least_width);
    const RuleItem zone = RuleItem::of(pour);
    const Demand demand = inherited(Constraint::thermal_spoke_width, item, &zone, pour.area.layer);
    if (demand.rule == nullptr) return pour.filling->spoke_width;
    const Nanometres width = std::max(demand.limits.best.value_or(0), demand.least());
    return std::min(width, demand.limits.most.value_or(width));
}

}  // namespace weft::pcb
