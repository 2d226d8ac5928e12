#include <algorithm>
#include <set>

#include "check/board/rules/rule_checks.h"

namespace weft::pcb::checking {
namespace {

using Kind = Item::Kind;

class MaskCheck {
public:
    explicit MaskCheck(const Scrutiny& scrutiny)
        : scrutiny_(scrutiny), layout_(scrutiny.layout), board_(scrutiny.board), book_(*board_.book) {
        for (const Pad& pad : board_.pads)
            if (pad.tie != 0) tied_nets_.emplace(pad.tie, pad.net);
        for (std::uint32_t number = 0; number < layout_.size(); ++number)
            for_each_layer(board_.outer_layers(), [&](int side) {
                most_expansion_ = std::max(
                    {most_expansion_, expansion_of(number, side).value_or(0), idle_expansion_of(number, side)});
            });
    }

    void check(std::uint32_t number, Faults& faults) const {
        const Item& item = scrutiny_.item(number);
        if (item.kind == Kind::plane || item.kind == Kind::keepout || item.kind == Kind::hole || allows_bridges(number))
            return;
        for_each_layer(board_.outer_layers(), [&](int side) {
            const std::optional<Nanometres> expansion = expansion_of(number, side);
            if (!expansion) return;
            const std::vector<Body> own = opening_of(number, side);
            Faults bared;
            for (const Body& body : own) find_bared(number, body, side, *expansion, bared);
            if (has_no_net(number)) drop_first_net(bared);
            for (BoardFault& fault : bared) {
                const bool blames_opening =
                    item.is_wiring() && (!fault.culprit.is_wiring() || item.added || !fault.culprit.added);
                if (blames_opening) std::swap(fault.culprit, *fault.other);
                faults.push_back(std::move(fault));
            }
        });
    }

private:
    /// It has the shape of a land even where that is not made.
    std::vector<Body> opening_of(std::uint32_t number, int side) const {
        const Item& item = scrutiny_.item(number);
        std::vector<Body> bodies;
        if (item.kind == Kind::track)
            for (const Patch& patch : layout_.patches_of(number)) bodies.emplace_back(layout_.figure_of(patch));
        else
            for (const Figure& figure : item.kind == Kind::opening ? board_.mask_openings[item.index].figures
                                                                   : layout_.rule_item(number).figures(side))
                bodies.emplace_back(figure);
        return bodies;
    }

    /// KiCad counts this for pads and drawings even where they are covered.
    Nanometres idle_expansion_of(std::uint32_t number, int side) const {
        const Item& item = scrutiny_.item(number);
        return item.is_wiring()
                   ? 0
                   : scrutiny_.rules.mask_expansion(scrutiny_.rule_item(number), exposure_of(item).margin, side);
    }

    /// Nothing if the item has no opening on that side.
    std::optional<Nanometres> expansion_of(std::uint32_t number, int side) const {
        const Item& item = scrutiny_.item(number);
        const Exposure exposure = exposure_of(item);
        if (!has_layer(exposure.sides, side)) return std::nullopt;
        return scrutiny_.rules.mask_expansion(scrutiny_.rule_item(number), exposure.margin, side);
    }

    Exposure exposure_of(const Item& item) const {
        switch (item.kind) {
            case Kind::pad:
                return board_.pads[item.index].exposure;
            case Kind::track:
                return layout_.track(item).exposure;
            case Kind::via:
                return board_.padstacks[layout_.via(item).padstack].exposure;
            case Kind::graphic:
                return board_.graphics[item.index].exposure;
            case Kind::opening:
                return {only_layer(board_.mask_openings[item.index].layer), board_.mask_openings[item.index].margin};
            default:
                return {};
        }
    }

    const Entry& entry_of(std::uint32_t number) const { return book_[layout_.rule_item(number).origin]; }

    bool is_of_hole(std::uint32_t number) const {
        const Item& item = scrutiny_.item(number);
        return item.kind == Kind::opening && board_.mask_openings[item.index].is_of_hole;
    }

    /// Such an opening may bare any one net.
    bool has_no_net(std::uint32_t number) const {
        const Item& item = scrutiny_.item(number);
        return (item.kind == Kind::opening && !is_of_hole(number)) ||
               (item.kind == Kind::pad && board_.pads[item.index].is_free);
    }

    bool is_ignored(std::uint32_t number, int side) const {
        return scrutiny_.rules.has_rules_on(Constraint::bridged_mask) && [&] {
            const CustomRule* rule =
                scrutiny_.rules.ask(Constraint::bridged_mask, scrutiny_.rule_item(number), nullptr, side).rule;
            return rule != nullptr && rule->severity == Severity::ignore;
        }();
    }

    bool allows_bridges(std::uint32_t number) const {
        const std::uint32_t part = entry_of(number).part;
        return part != nobody && book_.parts[part].allows_mask_bridges;
    }

    /// Whether the net is one of those that the item's net tie joins.
    bool ties(std::uint32_t number, NetId net) const {
        const Item& item = scrutiny_.item(number);
        if (item.kind == Kind::graphic) return std::ranges::count(board_.graphics[item.index].tied_nets, net) > 0;
        if (item.kind != Kind::pad || board_.pads[item.index].tie == 0) return false;
        return tied_nets_.contains({board_.pads[item.index].tie, net});
    }

    bool may_bridge(std::uint32_t opening, std::uint32_t copper, int side) const {
        const Entry& a = entry_of(opening);
        const Entry& b = entry_of(copper);
        const NetId own = scrutiny_.item(opening).net;
        const NetId net = scrutiny_.item(copper).net;
        if (opening == copper || (own == net && net != no_net) || ties(opening, net) || ties(copper, own)) return true;
        if (a.part == b.part && a.part != nobody &&
            (book_.mask.allows_bridges_in_parts ||
             (a.type == ItemType::pad && !a.number.empty() && a.number == b.number)))
            return true;
        return is_ignored(opening, side) && (has_no_net(opening) || is_ignored(copper, side));
    }

    void find_bared(std::uint32_t number, const Body& opening, int side, Nanometres expansion, Faults& bared) const {
        // KiCad looks no further, even where the gaps add up to more.
        const Nanometres reach = std::max(2 * most_expansion_ + book_.mask.least_web, book_.mask.to_copper);
        const auto add = [&](const Item& item, const Body& copper, Nanometres need) {
            if (opening.is_nearer_than(copper, item.kind == Kind::plane ? need : std::min(need, reach)) &&
                std::ranges::count(bared, item, &BoardFault::culprit) == 0)
                bared.push_back(
                    gap_fault(BoardRule::mask_bridge, item, scrutiny_.item(number), copper, opening, side, {{need}}));
        };
        const bool is_round = opening.first_edge().from == opening.first_edge().to;
        const Box window = opening.box().grown(reach + 1);
        layout_.for_each_patch(side, window, [&](const Patch& patch) {
            const Item& item = scrutiny_.item(patch.item);
            if (item.kind == Kind::plane || item.kind == Kind::keepout || may_bridge(number, patch.item, side)) return;
            const std::optional<Nanometres> theirs = expansion_of(patch.item, side);
            if (!theirs && is_of_hole(number)) return;
            // Two openings with copper are judged once. If just one may bridge, KiCad objects in some runs.
            const bool is_judged_there =
                patch.item > number && scrutiny_.item(number).kind != Kind::opening && !allows_bridges(patch.item);
            if (theirs && !has_no_net(number) && (is_judged_there || has_no_net(patch.item))) return;
            if (is_of_hole(number) && is_round)
                return add(item, patch.body, expansion + *theirs + book_.mask.to_copper);
            if (!theirs)
                return add(item, patch.body, expansion + idle_expansion_of(patch.item, side) + book_.mask.to_copper);
            if (!patch.is_hole) return add(item, patch.body, expansion + *theirs + book_.mask.least_web);
            for (const Body& land : opening_of(patch.item, side))
                add(item, land, expansion + *theirs + book_.mask.least_web);
        });
        if (is_of_hole(number)) return;
        scrutiny_.for_each_piece(side, window.grown(book_.mask.to_copper), [&](const PourPiece& piece) {
            const Item item = scrutiny_.item_of(piece);
            if (item.net != scrutiny_.item(number).net || item.net == no_net)
                add(item, piece.body, expansion + book_.mask.to_copper);
        });
    }

    /// The opening belongs to the net of what is least likely to have come last.
    static void drop_first_net(Faults& bared) {
        if (bared.empty()) return;
        const auto age = [](const BoardFault& each) {
            return std::tuple(each.culprit.added, each.culprit.is_wiring(), each.culprit.kind, each.culprit.index);
        };
        const NetId first = std::ranges::min(bared, {}, age).culprit.net;
        std::erase_if(bared, [&](const BoardFault& each) { return each.culprit.net == first; });
    }

    const Scrutiny& scrutiny_;
    const Layout& layout_;
    const Board& board_;
    const RuleBook& book_;
    std::set<std::pair<std::uint32_t, NetId>> tied_nets_;
    Nanometres most_expansion_ = 0;
};

}  // namespace

Faults check_mask(const Scrutiny& scrutiny) {
    const MaskCheck mask(scrutiny);
    return scrutiny.for_all_items([&](std::uint32_t number, Faults& faults) { mask.check(number, faults); });
}

}  // namespace weft::pcb::checking
