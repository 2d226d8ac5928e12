#include "check/board/rules/scrutiny.h"

#include <cmath>
#include <deque>

#include "model/wildcards.h"

namespace weft::pcb::checking {
namespace {

constexpr Nanometres kicad_tolerance = 500;

}  // namespace

Scrutiny::Scrutiny(const FilledBoard& copper)
    : filled(copper),
      layout(copper.layout),
      rules(copper.rules),
      board(layout.board()),
      tolerance(board.book && !board.is_package ? kicad_tolerance : board.tolerance()),
      neighbours(copper.contacts),
      is_between_([this](const Term& ends, std::uint32_t number) { return ways_.at(&ends)[number]; }) {
    for (std::uint32_t number = 0; number < layout.size(); ++number)
        for (const std::uint32_t other : filled.contacts[number]) neighbours[other].push_back(number);
    std::vector<BoxTree::Entry> entries;
    for (std::uint32_t k = 0; k < filled.pieces.size(); ++k)
        if (!filled.pieces[k].is_removed) entries.push_back({filled.pieces[k].body.box(), k});
    pieces_ = BoxTree(std::move(entries));
    if (!board.book) return;
    const auto find_ways = [&](const Expression& terms) {
        for (const Term& term : terms)
            if (term.kind == Term::Kind::predicate && term.predicate == Predicate::from_to)
                ways_[&term] = items_between(term);
    };
    for (const CustomRule& rule : board.book->rules) {
        find_ways(rule.condition);
        for (const Clause& clause : rule.clauses) find_ways(clause.assertion);
    }
}

/// Those on the way with the fewest items, from each pad that the first pattern names to each that the second does.
std::vector<bool> Scrutiny::items_between(const Term& ends) const {
    const auto is_named = [&](std::uint32_t number, const std::string& pattern) {
        return number < board.pads.size() && !board.pads[number].is_drawing &&
               (matches_wildcards(pattern, board.pads[number].name, Case::ignored) ||
                matches_wildcards(pattern, board.pads[number].part, Case::ignored));
    };
    std::vector<bool> is_on_way(layout.size());
    for (std::uint32_t start = 0; start < board.pads.size(); ++start) {
        if (!is_named(start, ends.text)) continue;
        std::map<std::uint32_t, std::uint32_t> came_from{{start, start}};
        for (std::deque<std::uint32_t> waiting{start}; !waiting.empty(); waiting.pop_front()) {
            for (const std::uint32_t next : neighbours[waiting.front()]) {
                if (!came_from.emplace(next, waiting.front()).second) continue;
                waiting.push_back(next);
                if (!is_named(next, ends.second_text)) continue;
                is_on_way[start] = true;
                for (std::uint32_t step = next; step != start; step = came_from[step]) is_on_way[step] = true;
            }
        }
    }
    return is_on_way;
}

RuleItem Scrutiny::rule_item(std::uint32_t number, std::uint32_t place) const {
    RuleItem found = layout.rule_item(number, place);
    found.is_between = &is_between_;
    found.number = number;
    return found;
}

RuleItem Scrutiny::rule_item(const PourPiece& piece) const {
    RuleItem found = rule_item(static_cast<std::uint32_t>(board.pads.size()) + piece.plane);
    found.fill = &piece.figure;
    return found;
}

bool Scrutiny::counts(std::string_view kicad_check, std::optional<Constraint> kind) const {
    const Severity severity = board.book->severity_of(kicad_check);
    return severity == Severity::error || (severity == Severity::warning && kind && rules.has_rules_on(*kind));
}

BoardFault gap_fault(BoardRule rule, const Item& culprit, std::optional<Item> other, const Body& mine,
                     const Body& theirs, int layer, const Demand& demand) {
    const Nanometres radii = mine.radius() + theirs.radius();
    const bool is_inside = mine.cores_within(theirs, 0) && !mine.edges_within(theirs, 0);
    const Approach approach = mine.approach(theirs, radii + std::max<Nanometres>(demand.least(), 0));
    const Nanometres gap = is_inside ? 0 : std::max<Nanometres>(std::llround(approach.distance) - radii, 0);
    return {rule, culprit, other, approach.middle, layer, gap, demand.least(), demand.rule};
}

std::optional<std::int64_t> broken_limit(const Demand& demand, std::int64_t value, std::int64_t tolerance) {
    if (demand.is_off()) return std::nullopt;
    if (demand.limits.least && value + tolerance < *demand.limits.least) return demand.limits.least;
    if (demand.limits.most && value - tolerance > *demand.limits.most) return demand.limits.most;
    return std::nullopt;
}

}  // namespace weft::pcb::checking
