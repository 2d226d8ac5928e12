#include "model/pcb/pairing.h"

#include <map>
#include <set>

#include "model/pcb/rules/rule_lookup.h"

namespace weft::pcb {

namespace {

/// Each costs the router a map of the whole board.
constexpr std::uint32_t most_pair_classes = 16;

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

/// What a rule book lets the two nets' tracks come down to, on all layers.
Nanometres least_gap(const Board& board, NetId first, NetId second) {
    const RuleLookup rules(board);
    const std::vector<bool> nowhere(board.book->areas.size());
    Nanometres gap = 0;
    for (int layer = 0; layer <= board.bottom_layer(); ++layer) {
        const RuleItem other = RuleItem::planned_track(second, layer, nowhere);
        gap = std::max(
            gap,
            rules.ask(Constraint::clearance, RuleItem::planned_track(first, layer, nowhere), &other, layer).least());
    }
    return gap;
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
    if (board.book) pair.gap = std::max(pair.gap, least_gap(board, first, second));
    const Nanometres clearance = board.clearance(first, Copper::wire, second, Copper::wire);
    Rules own = board.rules_of(first);
    const std::uint32_t unused_class = unused_pair_class(board);
    if (pair.gap < clearance && own == board.rules_of(second) && own.pair_class == 0 &&
        unused_class <= most_pair_classes) {
        pair.plain_rules = board.nets[index(first)].rules;
        own.pair_class = unused_class;
        ClearanceTable table;
        for (auto& row : table) row.fill(PairRule::unstated);
        table[index(Copper::wire)][index(Copper::wire)] = pair.gap;
        own.pairs.push_back({own.pair_class, std::vector(board.layers.size(), table)});
        for (const NetId net : pair.nets) board.nets[index(net)].rules = static_cast<std::uint32_t>(board.rules.size());
        board.rules.push_back(std::move(own));
    } else {
        pair.gap = std::max(pair.gap, clearance);
    }
    board.pairs.push_back(pair);
}

}  // namespace weft::pcb
