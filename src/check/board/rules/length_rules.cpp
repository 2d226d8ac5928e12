#include <algorithm>
#include <bit>
#include <map>

#include "check/board/rules/rule_checks.h"
#include "check/board/rules/signal_length.h"

namespace weft::pcb::checking {
namespace {

/// The items of one net that a rule matches, in rising order.
using Matched = std::map<NetId, std::vector<std::uint32_t>>;

std::map<const CustomRule*, Matched> match_items(const Scrutiny& scrutiny) {
    std::map<const CustomRule*, Matched> by_rule;
    for (const Constraint kind : {Constraint::length, Constraint::skew, Constraint::via_count})
        for (std::uint32_t number = 0; number < scrutiny.layout.size() && scrutiny.rules.has_rules_on(kind); ++number) {
            const RuleItem item = scrutiny.rule_item(number);
            if (item.type > ItemType::pad || item.net == no_net) continue;
            // Here KiCad takes every pad to be on the top.
            const int layer = item.type == ItemType::pad ? 0 : std::countr_zero(item.layers);
            if (const CustomRule* rule = scrutiny.rules.ask(kind, item, nullptr, layer).rule)
                by_rule[rule][item.net].push_back(number);
        }
    for (auto& [rule, nets] : by_rule)
        for (auto& [net, items] : nets) {
            std::ranges::sort(items);
            items.erase(std::unique(items.begin(), items.end()), items.end());
        }
    return by_rule;
}

void check_rule(const Scrutiny& scrutiny, const CustomRule& rule, const Matched& nets, Faults& faults) {
    std::map<NetId, Nanometres> lengths;
    for (const auto& [net, items] : nets) lengths[net] = signal_length(scrutiny, items);
    const NetId longest = std::ranges::max_element(lengths, {}, [](const auto& each) { return each.second; })->first;
    for (const Clause& clause : rule.clauses)
        for (const auto& [net, items] : nets) {
            // The last item is an added one if any is.
            const std::uint32_t own = items.back();
            const auto check = [&](BoardRule broken, std::int64_t value, std::uint32_t last) {
                const RuleItem item = scrutiny.rule_item(last);
                if (const std::optional<std::int64_t> limit = broken_limit({clause.limits, &rule, &clause}, value))
                    faults.push_back({broken,
                                      scrutiny.item(last),
                                      {},
                                      item.at,
                                      std::countr_zero(item.layers),
                                      value,
                                      *limit,
                                      &rule});
            };
            const NetId partner = scrutiny.board.nets[index(net)].partner;
            if (clause.kind == Constraint::length) check(BoardRule::length, lengths[net], own);
            if (const NetId target = clause.is_within_pairs ? partner : longest;
                clause.kind == Constraint::skew && lengths.contains(target)) {
                // New wiring answers for outgrowing what the design came with.
                const std::uint32_t theirs = nets.at(target).back();
                const bool blames_target =
                    scrutiny.item(own).is_wiring() && !scrutiny.item(own).added && scrutiny.item(theirs).added;
                check(BoardRule::skew, std::max<Nanometres>(lengths[target] - lengths[net], 0),
                      blames_target ? theirs : own);
            }
            if (clause.kind == Constraint::via_count)
                check(BoardRule::via_count,
                      std::ranges::count_if(items,
                                            [&](std::uint32_t k) { return scrutiny.item(k).kind == Item::Kind::via; }),
                      own);
        }
}

}  // namespace

Faults check_length_rules(const Scrutiny& scrutiny) {
    Faults faults;
    for (const auto& [rule, nets] : match_items(scrutiny)) check_rule(scrutiny, *rule, nets, faults);
    return faults;
}

}  // namespace weft::pcb::checking
