#include "model/board/pairing.h"

#include <map>
#include <set>

#include "model/board/rules/rule_lookup.h"

namespace weft::pcb {

namespace {

std::uint32_t unused_pair_class(const Board& board) {
    std::set<std::uint32_t> used;
    for (const Rules& rules : board.rules) {
        used.insert(rules.pair_class);
        for (const PairRule& pair : rules.pairs) used.insert(pair.other);
    }
    std::uint32_t number = 1;
    while (used.contains(number)) ++number;
    return number;
}

/// What a rule book lets the two nets' tracks come down to.
Nanometres least_gap(const RuleLookup& rules, std::array<NetId, 2> nets, int layer) {
    const std::vector<bool> nowhere(rules.board().book->areas.size());
    const RuleItem other = RuleItem::planned_track(nets[1], layer, nowhere);
    return rules.ask(Constraint::clearance, RuleItem::planned_track(nets[0], layer, nowhere), &other, layer).least();
}

/// The least on any layer, or 0 if no rule sets one.
Nanometres most_uncoupled(const RuleLookup& rules, NetId net) {
    const std::vector<bool> nowhere(rules.board().book->areas.size());
    std::optional<Nanometres> most;
    for (int layer = 0; layer <= rules.board().bottom_layer(); ++layer)
        if (const Demand demand = rules.ask(Constraint::diff_pair_uncoupled,
                                            RuleItem::planned_track(net, layer, nowhere), nullptr, layer);
            !demand.is_off() && demand.limits.most)
            most = std::min(most.value_or(*demand.limits.most), *demand.limits.most);
    return most ? std::max<Nanometres>(*most, 1) : 0;
}

}  // namespace

std::vector<std::array<NetId, 2>> pairs_by_name(const Board& board, const std::vector<NetId>& nets) {
    std::map<std::string, NetId> by_name;
    for (const NetId net : nets) by_name.emplace(board.nets[index(net)].name, net);
    std::vector<std::array<NetId, 2>> pairs;
    for (const auto& [name, net] : by_name) {
        const std::size_t sign = name.find_last_not_of("0123456789_");
        if (sign == std::string::npos || (name[sign] != 'P' && name[sign] != '+')) continue;
        std::string other = name;
        other[sign] = name[sign] == 'P' ? 'N' : '-';
        if (const auto partner = by_name.find(other); partner != by_name.end()) pairs.push_back({net, partner->second});
    }
    return pairs;
}

void remove_pair_of(Board& board, NetId net) {
    const auto pair = std::ranges::find_if(
        board.pairs, [&](const DifferentialPair& each) { return each.nets[0] == net || each.nets[1] == net; });
    if (pair == board.pairs.end()) return;
    if (pair->plain_rules) {
        // The pair's own rules keep their place in the list, but give up their class.
        board.rules[board.nets[index(net)].rules] = board.rules[*pair->plain_rules];
        for (const NetId each : pair->nets) board.nets[index(each)].rules = *pair->plain_rules;
    }
    board.pairs.erase(pair);
}

void add_pair(Board& board, DifferentialPair pair) {
    const auto [first, second] = pair.nets;
    for (const NetId net : pair.nets) remove_pair_of(board, net);
    if (board.book) {
        const RuleLookup rules(board);
        pair.gaps.resize(board.layers.size(), pair.gap);
        for (int layer = 0; layer <= board.bottom_layer(); ++layer)
            pair.gaps[layer] = std::max(pair.gaps[layer], least_gap(rules, pair.nets, layer));
        pair.gap = std::ranges::max(pair.gaps);
        pair.most_uncoupled = most_uncoupled(rules, first);
        board.pairs.push_back(std::move(pair));
        return;
    }
    const Nanometres clearance = board.clearance(first, Copper::wire, second, Copper::wire);
    Rules own = board.rules_of(first);
    if (pair.gap < clearance && own == board.rules_of(second) && own.pair_class == 0) {
        pair.plain_rules = board.nets[index(first)].rules;
        own.pair_class = unused_pair_class(board);
        ClearanceTable table;
        for (auto& row : table) row.fill(PairRule::unstated);
        table[index(Copper::wire)][index(Copper::wire)] = pair.gap;
        own.pairs.push_back({own.pair_class, std::vector(board.layers.size(), table)});
        for (const NetId net : pair.nets) board.nets[index(net)].rules = static_cast<std::uint32_t>(board.rules.size());
        board.rules.push_back(std::move(own));
    } else {
        pair.gap = std::max(pair.gap, clearance);
    }
    board.pairs.push_back(std::move(pair));
}

}  // namespace weft::pcb
