#include "model/board/rules/widths.h"

#include "model/board/rules/rule_lookup.h"

namespace weft::pcb {
namespace {

/// A Specctra class's width is its least.
Nanometres allowed_width(const Board& board, const RuleLookup& lookup, NetId net, int layer, Nanometres width) {
    if (!board.book) return std::max(width, board.width(net, layer));
    const std::vector<bool> nowhere(board.book->areas.size());
    const Limits limits =
        lookup.ask(Constraint::track_width, RuleItem::planned_track(net, layer, nowhere), nullptr, layer).limits;
    return std::max(std::min(width, limits.most.value_or(width)), limits.least.value_or(0));
}

}  // namespace

bool set_width(Board& board, NetId net, Nanometres width) {
    return set_widths(board, net, std::vector(board.layers.size(), width));
}

bool set_widths(Board& board, NetId net, std::span<const Nanometres> widths) {
    const RuleLookup lookup(board);
    const Rules old = board.rules_of(net);
    Rules rules = old;
    rules.on_layer.resize(board.layers.size(), {old.width, old.clearance, old.to_edge, old.to_keepout});
    bool is_granted = true;
    for (int layer = 0; layer <= board.bottom_layer(); ++layer) {
        rules.on_layer[layer].width = allowed_width(board, lookup, net, layer, widths[layer]);
        is_granted &= rules.on_layer[layer].width == widths[layer];
    }
    rules.width = std::ranges::max_element(rules.on_layer, {}, &LayerRules::width)->width;
    if (std::ranges::count(rules.on_layer, rules.on_layer[0]) == std::ssize(rules.on_layer)) rules.on_layer.clear();
    if (board.book) rules.necks.insert(rules.necks.begin(), old.width);
    std::erase_if(rules.necks, [&](Nanometres neck) { return neck >= rules.width; });
    std::uint32_t& own = board.nets[index(net)].rules;
    own = std::ranges::find(board.rules, rules) - board.rules.begin();
    if (own == board.rules.size()) board.rules.push_back(std::move(rules));
    return is_granted;
}

}  // namespace weft::pcb
