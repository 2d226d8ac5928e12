#include "model/pcb/rules/length_aims.h"

#include <algorithm>
#include <functional>
#include <map>

#include "model/wildcards.h"

namespace weft::pcb {
namespace {

/// The nets and the clause of one rule on skew.
using Skews = std::map<const Clause*, std::vector<NetId>>;

class LengthAims {
public:
    LengthAims(Board& board, const RuleLookup& lookup)
        : board_(board), lookup_(lookup), nowhere_(board.book->areas.size()), pads_(board.nets.size()) {
        for (const Pad& pad : board.pads)
            if (pad.net != no_net) pads_[index(pad.net)].push_back(&pad);
    }

    void set_for(NetId id, Skews& skews) {
        Net& net = board_.nets[index(id)];
        // All of a net lies between its pads only if it has two.
        const std::function<bool(const Term&, std::uint32_t)> is_between = [&](const Term& term, std::uint32_t) {
            const auto has_pad = [&](const std::string& pattern) {
                return std::ranges::any_of(pads_[index(id)], [&](const Pad* pad) {
                    return matches_wildcards(pattern, pad->name) || matches_wildcards(pattern, pad->part);
                });
            };
            return pads_[index(id)].size() == 2 && has_pad(term.text) && has_pad(term.second_text);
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
    }

private:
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
