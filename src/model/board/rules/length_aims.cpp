#include "model/board/rules/length_aims.h"

#include <algorithm>
#include <functional>
#include <map>

#include "model/wildcards.h"

namespace weft::pcb {
namespace {

/// The nets and the clause of one rule on skew.
using Skews = std::map<const Clause*, std::vector<NetId>>;

/// A net with more is a supply.
constexpr std::size_t most_pads_with_ways = 40;

bool leads_between(const Term& ends, const Pad& a, const Pad& b) {
    const auto is_named = [](const std::string& pattern, const Pad& pad) {
        return matches_wildcards(pattern, pad.name, Case::ignored) ||
               matches_wildcards(pattern, pad.part, Case::ignored);
    };
    return (is_named(ends.text, a) && is_named(ends.second_text, b)) ||
           (is_named(ends.text, b) && is_named(ends.second_text, a));
}

class LengthAims {
public:
    LengthAims(Board& board, const RuleLookup& lookup)
        : board_(board), lookup_(lookup), nowhere_(board.book->areas.size()), pads_(board.nets.size()) {
        for (const Pad& pad : board.pads)
            if (pad.net != no_net) pads_[index(pad.net)].push_back(&pad);
    }

    void set_for(NetId id, Skews& skews) {
        Net& net = board_.nets[index(id)];
        net.measured_ways.clear();
        const std::vector<const Pad*>& pads = pads_[index(id)];
        // All of a net lies between its pads only if it has two.
        const std::function<bool(const Term&, std::uint32_t)> is_between = [&](const Term& term, std::uint32_t) {
            return pads.size() == 2 && leads_between(term, *pads[0], *pads[1]);
        };
        const std::function<bool(const Term&, std::uint32_t)> is_never_between = [](const Term&, std::uint32_t) {
            return false;
        };
        RuleItem track = RuleItem::planned_track(id, 0, nowhere_);
        track.is_between = &is_between;
        const auto demand = [&](Constraint kind) {
            const Demand found = lookup_.ask(kind, track, nullptr, 0);
            return found.is_off() || found.clause == nullptr ? nullptr : found.clause;
        };
        if (const Clause* length = demand(Constraint::length)) {
            net.least_signal_length = length->limits.least.value_or(0);
            net.most_signal_length = length->limits.most.value_or(0);
        }
        if (const Clause* vias = demand(Constraint::via_count); vias != nullptr && vias->limits.most)
            net.most_vias = static_cast<int>(std::clamp<std::int64_t>(*vias->limits.most, 0, 1'000'000));
        if (const Clause* skew = demand(Constraint::skew);
            skew != nullptr && skew->limits.most && pads_[index(id)].size() > 1)
            skews[skew].push_back(id);
        track.is_between = &is_never_between;
        if (pads.size() <= most_pads_with_ways) find_ways(id, demand(Constraint::length));
        if (pads.size() == 2 && !net.measured_ways.empty()) net.least_signal_length = 0;
    }

private:
    void find_ways(NetId id, const Clause* of_whole_net) {
        const std::vector<const Pad*>& pads = pads_[index(id)];
        // Of two rules the later holds.
        std::multimap<const CustomRule*, MeasuredWay, std::greater<>> ways;
        for (std::size_t from = 0; from < pads.size(); ++from)
            for (std::size_t to = from + 1; to < pads.size(); ++to) {
                const std::function<bool(const Term&, std::uint32_t)> is_between =
                    [&](const Term& term, std::uint32_t) { return leads_between(term, *pads[from], *pads[to]); };
                RuleItem track = RuleItem::planned_track(id, 0, nowhere_);
                track.is_between = &is_between;
                const Demand found = lookup_.ask(Constraint::length, track, nullptr, 0);
                if (found.is_off() || found.clause == nullptr || found.clause == of_whole_net) continue;
                const auto number_of = [&](const Pad* pad) {
                    return static_cast<std::uint32_t>(pad - board_.pads.data());
                };
                ways.emplace(found.rule, MeasuredWay{{number_of(pads[from]), number_of(pads[to])},
                                                     found.clause->limits.least.value_or(0),
                                                     found.clause->limits.most.value_or(0)});
            }
        // A rule that names more pads measures all their ways together.
        for (const auto& [rule, way] : ways)
            if (ways.count(rule) == 1) board_.nets[index(id)].measured_ways.push_back(way);
    }

    Board& board_;
    const RuleLookup& lookup_;
    std::vector<bool> nowhere_;
    std::vector<std::vector<const Pad*>> pads_;  ///< by net
};

}  // namespace

void set_length_aims(Board& board, const RuleLookup& lookup) {
    if (std::ranges::none_of(std::array{Constraint::length, Constraint::skew, Constraint::via_count},
                             [&](Constraint kind) { return lookup.has_rules_on(kind); }))
        return;
    LengthAims aims(board, lookup);
    Skews skews;
    for (std::uint32_t k = 0; k < board.nets.size(); ++k) aims.set_for(NetId{k}, skews);
    for (const auto& [clause, nets] : skews) {
        const Nanometres most = std::max<Nanometres>(*clause->limits.most, 1);
        if (!clause->is_within_pairs && nets.size() > 1) board.skew_groups.push_back({nets, most});
        for (const NetId net : nets)
            if (const NetId partner = board.nets[index(net)].partner;
                clause->is_within_pairs && partner != no_net && net < partner)
                board.skew_groups.push_back({{net, partner}, most});
    }
    std::ranges::stable_sort(board.skew_groups, {}, &LengthGroup::nets);
}

}  // namespace weft::pcb
