#include <algorithm>
#include <map>

#include "check/board/rules/rule_checks.h"

namespace weft::pcb::checking {
namespace {

using Kind = Item::Kind;

/// Past this many, an item is reported only for rules that it has not broken yet.
constexpr std::size_t most_faults_of_item = 100;

/// What is cut or must be avoided as if it were, besides the outline.
struct Cut {
    Body body;
    OtherLayer layer;
};

struct Surroundings {
    explicit Surroundings(const Scrutiny& scrutiny) {
        const Board& board = scrutiny.board;
        for (const std::vector<Vec>& line : board.loose_edges)
            cuts.push_back({Body(Figure{{line}}), OtherLayer::edge_cuts});
        for (const Figure& margin : board.margins) cuts.push_back({Body(margin), OtherLayer::margin});
        std::vector<BoxTree::Entry> entries;
        for (std::uint32_t k = 0; k < cuts.size(); ++k) entries.push_back({cuts[k].body.box(), k});
        cut_tree = BoxTree(std::move(entries));
        for (std::uint32_t pad = 0; pad < board.pads.size(); ++pad) {
            if (!board.pads[pad].is_free) continue;
            std::uint32_t first = nobody;
            for (const Patch& land : scrutiny.layout.patches_of(pad))
                scrutiny.layout.for_each_patch(land.layer, land.body.box(), [&](const Patch& other) {
                    if (scrutiny.item(other.item).is_wiring() && land.body.is_nearer_than(other.body, 0))
                        first = std::min(first, other.item);
                });
            if (first != nobody) net_over_free_pad[pad] = scrutiny.item(first).net;
        }
    }

    std::vector<Cut> cuts;
    BoxTree cut_tree;
    std::map<std::uint32_t, NetId> net_over_free_pad;
};

/// What one item has to do with those numbered before it, and with the edge.
class Inspection {
public:
    Inspection(const Scrutiny& scrutiny, const Surroundings& surroundings, std::uint32_t number, Faults& faults)
        : scrutiny_(scrutiny),
          surroundings_(surroundings),
          layout_(scrutiny.layout),
          rules_(scrutiny.rules),
          board_(scrutiny.board),
          tolerance_(scrutiny.tolerance),
          number_(number),
          item_(scrutiny.item(number)),
          faults_(faults) {}

    void run() {
        if (item_.kind == Kind::plane || item_.kind == Kind::keepout || is_stand_in(item_)) return;
        const Bore* const bore = layout_.bore_of(number_);
        for (const Patch& mine : layout_.patches_of(number_)) {
            const RuleItem own = scrutiny_.rule_item(mine);
            const Box window = mine.body.box().grown(rules_.reach() + tolerance_);
            layout_.for_each_patch(mine.layer, window, [&](const Patch& theirs) {
                if (theirs.item < number_) check_neighbour(mine, own, theirs, bore);
            });
            layout_.for_each_bore(window, [&](const Bore& theirs) {
                if (theirs.item != number_ && theirs.passes(mine.layer) &&
                    (theirs.item < number_ || scrutiny_.item(theirs.item).kind == Kind::hole))
                    check_hole_near(mine, own, theirs);
            });
            if (item_.is_wiring() ||
                (item_.kind == Kind::pad && board_.book && !own.pad->is_castellated && own.pad->kind == Copper::pin))
                check_edges(mine, own, window);
        }
        if (bore != nullptr && item_.kind == Kind::via) check_own_hole(*bore);
    }

private:
    bool is_stand_in(const Item& item) const {
        return item.kind == Kind::graphic && board_.graphics[item.index].is_stand_in;
    }

    /// Copper without a net may meet its like, as both may be parts of one conductor.
    bool is_foreign(const Item& other) const {
        if (other.net != item_.net) return true;
        if (item_.net != no_net || other.is_wiring() || !item_.is_wiring()) return false;
        return !board_.book || is_stand_in(other);
    }

    /// Keeps one fault for each rule and other item. A short takes the place of a want of clearance.
    void report(const BoardFault& fault) {
        const auto family = [](BoardRule rule) {
            return rule == BoardRule::short_circuit ? BoardRule::clearance : rule;
        };
        for (BoardFault& known : faults_) {
            if (family(known.rule) != family(fault.rule) || known.other != fault.other) continue;
            const bool is_graver = known.custom_rule != nullptr && known.custom_rule->severity == Severity::warning;
            if (is_graver || (known.rule != fault.rule && fault.rule == BoardRule::short_circuit)) known = fault;
            return;
        }
        if (faults_.size() < most_faults_of_item ||
            std::ranges::find(faults_, fault.rule, &BoardFault::rule) == faults_.end())
            faults_.push_back(fault);
    }

    bool breaks(const Body& mine, const Body& theirs, const Demand& demand) const {
        return !demand.is_off() && demand.least() >= 0 &&
               mine.is_nearer_than(theirs, std::max<Nanometres>(demand.least() - tolerance_, 0));
    }

    void require(BoardRule rule, const Body& mine, int layer, const Body& theirs, std::optional<Item> other,
                 const Demand& demand) {
        if (breaks(mine, theirs, demand)) report(gap_fault(rule, item_, other, mine, theirs, layer, demand));
    }

    /// These hold whatever the nets.
    void require_physical(Constraint kind, BoardRule rule, const Body& mine, int layer, const Body& theirs,
                          const RuleItem& own, const RuleItem& other, std::optional<Item> item) {
        if (!item_.is_wiring() || (!rules_.has_rules_on(kind) && other.type != ItemType::barcode)) return;
        const Demand demand = rules_.ask(kind, own, &other, layer);
        // KiCad forgives nothing here.
        if (demand.least() > 0 && !demand.is_off() && mine.is_nearer_than(theirs, demand.least()))
            report(gap_fault(rule, item_, item, mine, theirs, layer, demand));
    }

    void check_neighbour(const Patch& mine, const RuleItem& own, const Patch& theirs, const Bore* bore) {
        const Item& item = scrutiny_.item(theirs.item);
        if (item.kind == Kind::plane || (is_stand_in(item) && !item_.is_wiring())) return;
        if (item.kind == Kind::keepout) return check_keepout(mine, own, theirs);
        const RuleItem other = scrutiny_.rule_item(theirs);
        if (item_.kind == Kind::via && item.kind == Kind::via && board_.via_spacing > 0)
            require(BoardRule::via_spacing, mine.body, mine.layer, theirs.body, item, {{board_.via_spacing}});
        require_physical(Constraint::physical_clearance, BoardRule::clearance, mine.body, mine.layer, theirs.body, own,
                         other, item);
        if (bore != nullptr)
            require_physical(Constraint::physical_hole_clearance, BoardRule::hole_clearance, bore->body, mine.layer,
                             theirs.body, own, other, item);
        if (!is_foreign(item)) return check_via_on_pad(mine, other, theirs);
        if (runs_over_free_pad(mine, theirs) || are_one_part(own, other)) return;
        check_clearance(mine, own, theirs, other);
        if (bore != nullptr && !is_tied_at(other, bore->body.first_edge().from, mine.layer))
            require(BoardRule::hole_clearance, bore->body, mine.layer, theirs.body, item,
                    rules_.ask(Constraint::hole_clearance, own, &other, mine.layer));
    }

    void check_clearance(const Patch& mine, const RuleItem& own, const Patch& theirs, const RuleItem& other) {
        const Demand demand = rules_.ask(Constraint::clearance, own, &other, mine.layer);
        if ((board_.book && demand.least() <= 0) || !breaks(mine.body, theirs.body, demand)) {
            // Without a rule book no rule lets two nets touch.
            if (board_.book || !mine.body.is_nearer_than(theirs.body, 1)) return;
        }
        const bool meet = mine.body.is_nearer_than(theirs.body, 1);
        const BoardFault fault = gap_fault(meet ? BoardRule::short_circuit : BoardRule::clearance, item_,
                                           scrutiny_.item(theirs.item), mine.body, theirs.body, mine.layer, demand);
        if (!is_tied_at(other, fault.at, mine.layer)) report(fault);
    }

    /// A net may meet the other parts of a net tie within its own pad there.
    bool is_tied_at(const RuleItem& other, Vec at, int layer) const {
        const std::uint32_t part = board_.book ? (*board_.book)[other.origin].part : nobody;
        if (part == nobody || !board_.book->parts[part].is_net_tie) return false;
        bool is_tied = false;
        const Body spot({at, at}, 0);
        layout_.for_each_patch(layer, spot.box().grown(tolerance_), [&](const Patch& patch) {
            if (patch.item >= board_.pads.size()) return;
            const Pad& pad = board_.pads[patch.item];
            is_tied |= pad.tie != 0 && pad.net == item_.net && (*board_.book)[pad.origin].part == part &&
                       spot.is_nearer_than(patch.body, tolerance_);
        });
        return is_tied;
    }

    /// Pads of one tie, or of one number, and a tie's pads and drawings.
    bool are_one_part(const RuleItem& own, const RuleItem& other) const {
        if (item_.is_wiring()) return false;
        if (!board_.book) return own.net == no_net || other.net == no_net;
        const Entry& mine = (*board_.book)[own.origin];
        const Entry& theirs = (*board_.book)[other.origin];
        if (mine.part != theirs.part || mine.part == nobody || other.pad == nullptr) return false;
        if (own.pad == nullptr) return other.pad->tie != 0;
        return (own.pad->tie != 0 && own.pad->tie == other.pad->tie) ||
               (!mine.number.empty() && mine.number == theirs.number);
    }

    bool runs_over_free_pad(const Patch& mine, const Patch& theirs) const {
        const auto found = surroundings_.net_over_free_pad.find(theirs.item);
        return found != surroundings_.net_over_free_pad.end() && found->second == item_.net && item_.is_wiring() &&
               mine.body.is_nearer_than(theirs.body, 0);
    }

    void check_via_on_pad(const Patch& mine, const RuleItem& other, const Patch& theirs) {
        if (item_.kind != Kind::via || other.kind != Copper::smd) return;
        const Via& via = layout_.via(item_);
        if (board_.via_at_smd && board_.padstacks[via.padstack].attach && other.pad->attach) return;
        if (mine.body.is_nearer_than(theirs.body, 1 - tolerance_))
            report({BoardRule::via_on_pad, item_, scrutiny_.item(theirs.item), via.at, mine.layer});
    }

    void check_keepout(const Patch& mine, const RuleItem& own, const Patch& theirs) {
        const Item& other = scrutiny_.item(theirs.item);
        const Keepout& keepout = board_.keepouts[other.index];
        if (!item_.is_wiring() || !(item_.kind == Kind::via ? keepout.bars_vias : keepout.bars_wires)) return;
        const Nanometres need = board_.to_keepout(item_.net, own.kind, mine.layer);
        if (board_.book ? mine.body.enters(theirs.body, tolerance_)
                        : mine.body.is_nearer_than(theirs.body, need - tolerance_ + 1))
            report(gap_fault(BoardRule::keepout, item_, other, mine.body, theirs.body, mine.layer, {{need}}));
    }

    void check_hole_near(const Patch& mine, const RuleItem& own, const Bore& theirs) {
        const Item& item = scrutiny_.item(theirs.item);
        const RuleItem other = scrutiny_.rule_item(theirs.item);
        if (!item_.is_wiring() && (item_.net == no_net || own.origin.entry == other.origin.entry)) return;
        require_physical(Constraint::physical_hole_clearance, BoardRule::hole_clearance, mine.body, mine.layer,
                         theirs.body, own, other, item);
        if (item.kind == Kind::hole) {
            require_physical(Constraint::physical_clearance, BoardRule::clearance, mine.body, mine.layer, theirs.body,
                             own, other, item);
            if (board_.book && theirs.is_slot())
                require(BoardRule::edge, mine.body, mine.layer, theirs.body, item,
                        rules_.ask(Constraint::edge_clearance, own, &other, mine.layer));
        }
        if (is_foreign(item) && !are_one_part(own, other))
            require(BoardRule::hole_clearance, mine.body, mine.layer, theirs.body, item,
                    rules_.ask(Constraint::hole_clearance, other, &own, mine.layer));
    }

    void check_own_hole(const Bore& mine) {
        const RuleItem own = scrutiny_.rule_item(number_);
        layout_.for_each_bore(mine.body.box().grown(rules_.reach()), [&](const Bore& theirs) {
            if (theirs.item >= number_ || theirs.top > mine.bottom || mine.top > theirs.bottom) return;
            const RuleItem other = scrutiny_.rule_item(theirs.item);
            const auto is_micro = [](const RuleItem& each) {
                return each.stack != nullptr && each.stack->type == ViaType::micro;
            };
            if (board_.book && (theirs.is_slot() || (is_micro(own) && is_micro(other)))) return;
            if (board_.book &&
                Segment{own.at, theirs.body.first_edge().from}.length() < static_cast<double>(tolerance_))
                return report({BoardRule::same_hole, item_, scrutiny_.item(theirs.item), own.at, mine.top});
            if (const Demand demand = rules_.ask(Constraint::hole_to_hole, own, &other, any_layer);
                !board_.book || demand.least() > tolerance_)
                require(BoardRule::hole_spacing, mine.body, mine.top, theirs.body, scrutiny_.item(theirs.item), demand);
        });
    }

    bool lies_in_castellation(Vec at, int layer) const {
        bool is_inside = false;
        layout_.for_each_bore({at, at}, [&](const Bore& bore) {
            is_inside |= bore.item < board_.pads.size() && board_.pads[bore.item].is_castellated &&
                         bore.passes(layer) && bore.body.is_nearer_than(Body({at, at}, 0), 0);
        });
        return is_inside;
    }

    void check_edge(const Patch& mine, const RuleItem& own, const Body& edge, OtherLayer layer) {
        const RuleItem other = RuleItem::edge(layer);
        if (layer == OtherLayer::edge_cuts)
            require_physical(Constraint::physical_clearance, BoardRule::clearance, mine.body, mine.layer, edge, own,
                             other, {});
        const Demand demand = rules_.ask(Constraint::edge_clearance, own, &other, mine.layer);
        if (!breaks(mine.body, edge, demand) || (!board_.book && mine.body.radius() + demand.least() <= tolerance_))
            return;
        const BoardFault fault = gap_fault(BoardRule::edge, item_, {}, mine.body, edge, mine.layer, demand);
        if (item_.kind != Kind::track || !lies_in_castellation(mine.body.nearest_to(fault.at), mine.layer))
            report(fault);
    }

    void check_edges(const Patch& mine, const RuleItem& own, const Box& window) {
        const Body& area = layout_.area();
        const auto strays = [&](Vec end) {
            return !area.encloses(end) && !Body({end, end}, 0).edges_within(area, 0) &&
                   !lies_in_castellation(end, mine.layer);
        };
        const Segment& line = mine.body.first_edge();
        if (item_.is_wiring() &&
            (strays(line.from) || strays(line.to) || (!board_.book && mine.body.edges_cross(area)))) {
            report({BoardRule::outside, item_, {}, mine.body.approach(area, 0).middle, mine.layer});
            if (!board_.book) return;
        }
        area.for_each_edge(window,
                           [&](const Segment& edge) { check_edge(mine, own, Body(edge, 0), OtherLayer::edge_cuts); });
        surroundings_.cut_tree.for_each(window, [&](std::uint32_t k) {
            check_edge(mine, own, surroundings_.cuts[k].body, surroundings_.cuts[k].layer);
        });
    }

    const Scrutiny& scrutiny_;
    const Surroundings& surroundings_;
    const Layout& layout_;
    const RuleLookup& rules_;
    const Board& board_;
    Nanometres tolerance_;
    std::uint32_t number_;
    const Item& item_;
    Faults& faults_;
};

}  // namespace

Faults check_gaps(const Scrutiny& scrutiny) {
    const Surroundings surroundings(scrutiny);
    return scrutiny.for_all_items(
        [&](std::uint32_t number, Faults& faults) { Inspection(scrutiny, surroundings, number, faults).run(); });
}

}  // namespace weft::pcb::checking
