#include "check/board/check_board.h"

#include <algorithm>
#include <set>
#include <utility>

#include "check/board/lengths.h"
#include "check/board/net_rules.h"
#include "check/board/open_links.h"
#include "check/board/rules/rule_checks.h"
#include "model/board/rules/regions.h"

namespace weft::pcb {

std::string_view kicad_check_of(const BoardFault& fault) {
    const bool is_via = fault.culprit.kind == Item::Kind::via;
    switch (fault.rule) {
        case BoardRule::short_circuit:
            return "shorting_items";
        case BoardRule::stale_fill:
            return "clearance";
        case BoardRule::keepout:
        case BoardRule::disallowed:
            return "items_not_allowed";
        case BoardRule::edge:
            return "copper_edge_clearance";
        case BoardRule::width:
            return "track_width";
        case BoardRule::hole_spacing:
            return "hole_to_hole";
        case BoardRule::hole_size:
            return "drill_out_of_range";
        case BoardRule::assertion:
            return "assertion_failure";
        case BoardRule::mask_bridge:
            return "solder_mask_bridge";
        case BoardRule::segment_length:
            return "track_segment_length";
        case BoardRule::tuned_width:
            return "tuning_profile_track_geometries";
        case BoardRule::same_hole:
            return "holes_co_located";
        case BoardRule::dangling:
            return is_via ? "via_dangling" : "track_dangling";
        case BoardRule::off_centre:
            return "track_not_centered_on_via";
        case BoardRule::drilled_away:
            return "track_on_post_machined_layer";
        case BoardRule::length:
            return fault.custom_rule != nullptr ? "length_out_of_range" : "";
        case BoardRule::skew:
            return "skew_out_of_range";
        case BoardRule::via_count:
            return "too_many_vias";
        case BoardRule::pair_gap:
            return "diff_pair_gap_out_of_range";
        case BoardRule::uncoupled:
            return "diff_pair_uncoupled_length_too_long";
        default:
            return name_of(fault.rule);
    }
}

namespace {

/// Sorts faults by who answers for them, and by how grave the design's rules say they are.
class Filing {
public:
    Filing(const Layout& layout, BoardCheck& check)
        : layout_(layout), book_(layout.board().book.get()), check_(check) {}

    void file(std::vector<BoardFault> faults) const {
        for (BoardFault& fault : faults) {
            if (book_ != nullptr)
                for (const std::optional<Item>& item : {std::optional(fault.culprit), fault.other})
                    if (item) fault.ids.push_back((*book_)[layout_.rule_item(*item).origin].id);
            Severity severity = severity_of(fault);
            fault.is_among_pads = severity == Severity::error && !may_be_mended(fault);
            if (fault.is_among_pads) severity = Severity::warning;
            if (severity == Severity::ignore) continue;
            (severity == Severity::warning ? check_.warnings
             : fault.culprit.added         ? check_.faults
                                           : check_.design_faults)
                .push_back(std::move(fault));
        }
    }

private:
    bool may_be_mended(const BoardFault& fault) const {
        // KiCad has no word against wiring that is parked beside the board.
        if (fault.rule == BoardRule::outside) return fault.culprit.added || book_ == nullptr;
        return fault.culprit.is_wiring() || fault.rule == BoardRule::starved_thermal ||
               fault.rule == BoardRule::stale_fill || fault.rule == BoardRule::isolated_copper ||
               fault.rule == BoardRule::connection_width;
    }

    Severity severity_of(const BoardFault& fault) const {
        if (book_ == nullptr) return Severity::error;
        std::string_view check = kicad_check_of(fault);
        if (fault.rule == BoardRule::short_circuit && book_->severity_of(check) == Severity::ignore)
            check = "clearance";
        if (fault.rule == BoardRule::hole_size && fault.culprit.kind == Item::Kind::via &&
            layout_.rule_item(fault.culprit).stack->type == ViaType::micro)
            check = "microvia_drill_out_of_range";
        const Severity set = book_->severity_of(check);
        if (set == Severity::ignore) return set;
        if (is_excluded(fault, check)) return Severity::warning;
        const bool follows_rule = fault.custom_rule != nullptr && fault.rule != BoardRule::short_circuit;
        return follows_rule ? fault.custom_rule->severity.value_or(set) : set;
    }

    /// An exclusion lapses when its items move.
    bool is_excluded(const BoardFault& fault, std::string_view check) const {
        return std::ranges::any_of(book_->exclusions, [&](const Exclusion& exclusion) {
            const auto is_named = [&](const std::string& id) {
                return !id.empty() && (id == exclusion.first_id || id == exclusion.second_id);
            };
            return exclusion.check == check && std::ranges::all_of(fault.ids, is_named) &&
                   std::ranges::any_of(layout_.rule_item(fault.culprit).figures(any_layer), [&](const Figure& figure) {
                       return figure.box()
                           .grown(fault.needed + layout_.board().tolerance())
                           .meets({exclusion.at, exclusion.at});
                   });
        });
    }

    const Layout& layout_;
    const RuleBook* book_;
    BoardCheck& check_;
};

template <class Part>
void remove_parts(std::vector<Part>& parts, Item::Kind kind, const std::vector<BoardFault>& faults) {
    std::vector<bool> at_fault(parts.size());
    std::set<NetId> lost_nets;
    for (const BoardFault& fault : faults) {
        if (!fault.culprit.added) continue;
        if (fault.culprit.kind == kind) at_fault[fault.culprit.index] = true;
        if (is_of_whole_net(fault.rule)) lost_nets.insert(fault.culprit.net);
    }
    std::vector<Part> kept;
    for (std::size_t k = 0; k < parts.size(); ++k)
        if (!at_fault[k] && !lost_nets.contains(parts[k].net)) kept.push_back(std::move(parts[k]));
    parts = std::move(kept);
}

}  // namespace

BoardCheck check_board(const Board& board, const Wiring& added, const std::vector<Plane>& saved_fills) {
    Wiring cut;
    const bool has_regions = board.is_package && !board.book->areas.empty();
    if (has_regions) cut = added;
    for (Track& track : cut.tracks) track.points = cut_at_regions(board, track.points);
    const FilledBoard filled(board, has_regions ? cut : added);
    const checking::Scrutiny scrutiny(filled);
    BoardCheck check;
    const Filing filing(filled.layout, check);
    filing.file(check_gaps(scrutiny));
    filing.file(check_wiring_items(scrutiny));
    filing.file(checking::check_net_rules(filled.layout, filled.contacts));
    if (board.book) {
        filing.file(check_joints(scrutiny));
        if (!board.is_package) filing.file(check_mask(scrutiny));
        filing.file(check_pours(scrutiny, saved_fills));
        filing.file(check_length_rules(scrutiny));
        filing.file(check_pair_rules(scrutiny));
        filing.file(check_creepage(scrutiny));
    }
    checking::find_open(filled, check);
    check.is_certain = !board.unmodelled;

    check.vias = std::ssize(board.wiring.vias) + std::ssize(added.vias);
    checking::measure_nets(board, added, check);
    return check;
}

bool is_of_whole_net(BoardRule rule) {
    return (rule >= BoardRule::length && rule <= BoardRule::stub) ||
           (rule >= BoardRule::skew && rule <= BoardRule::uncoupled);
}

bool remove_strays(Wiring& added, const std::vector<Stray>& strays) {
    std::vector<BoardFault> blamed;
    for (const Stray& stray : strays)
        for (const Item& item : stray.items)
            if (item.added) blamed.push_back({BoardRule::dangling, item, {}, stray.at});
    remove_culprits(added, blamed);
    return !blamed.empty();
}

void remove_culprits(Wiring& added, const std::vector<BoardFault>& faults) {
    remove_parts(added.tracks, Item::Kind::track, faults);
    remove_parts(added.vias, Item::Kind::via, faults);
}

}  // namespace weft::pcb
