#include "io/package/board/rule_table.h"

#include <cmath>
#include <numbers>
#include <set>

namespace weft::package {
namespace {

using pcb::Constraint;
using pcb::Copper;
using pcb::Expression;
using pcb::Term;

Expression combined(Term::Kind kind, Expression left, const Expression& right) {
    if (left.empty() || right.empty()) return left.empty() ? right : left;
    const auto shift = static_cast<std::uint32_t>(left.size());
    for (Term term : right) {
        term.left += shift;
        term.right += shift;
        left.push_back(std::move(term));
    }
    left.push_back({kind, shift - 1, static_cast<std::uint32_t>(left.size()) - 1});
    return left;
}
Expression both(const Expression& a, const Expression& b) { return combined(Term::Kind::both, a, b); }
Expression either(const Expression& a, const Expression& b) { return combined(Term::Kind::either, a, b); }

Expression predicate(pcb::Predicate which, std::string text = {}) {
    return {{.kind = Term::Kind::predicate, .text = std::move(text), .predicate = which}};
}

Expression is_in(std::uint32_t region, bool is_of_b) {
    return {{.kind = Term::Kind::predicate,
             .is_of_b = is_of_b,
             .predicate = pcb::Predicate::intersects,
             .selection = {region}}};
}

/// A plane counts as a line.
Expression is_a(Copper kind, bool is_of_b) {
    const auto has_type = [&](const char* name) {
        return combined(Term::Kind::equal,
                        {{.kind = Term::Kind::property, .is_of_b = is_of_b, .property = pcb::Property::type}},
                        {{.kind = Term::Kind::text, .text = name}});
    };
    return kind == Copper::wire ? either(has_type("Track"), has_type("Zone"))
                                : has_type(kind == Copper::via ? "Via" : "Pad");
}

struct GapKind {
    Size size;
    Copper one;
    Copper other;
};
constexpr std::array<GapKind, 4> gap_kinds{{{via_to_line, Copper::via, Copper::wire},
                                            {via_to_via, Copper::via, Copper::via},
                                            {pin_to_line, Copper::smd, Copper::wire},
                                            {pin_to_via, Copper::smd, Copper::via}}};

class BookWriter {
public:
    BookWriter(const RuleTable& table, const pcb::Board& board) : table_(table), board_(board) {}

    std::vector<pcb::CustomRule> write() && {
        for (std::size_t region = 0; region <= table_.regions().size(); ++region) {
            std::map<Cases, pcb::LayerSet> alike;
            const std::optional<std::size_t> own = region == 0 ? std::nullopt : std::optional(region - 1);
            pcb::for_each_layer(own ? table_.regions()[*own].layers : board_.all_layers(),
                                [&](int layer) { alike[cases_at(layer, own)] |= pcb::only_layer(layer); });
            for (const auto& [cases, layers] : alike) write(cases, layers, own);
        }
        // A square land has no radius to measure that by.
        rules_.push_back(
            {.name = "rings", .severity = pcb::Severity::ignore, .clauses = {{Constraint::annular_width}}});
        return std::move(rules_);
    }

private:
    using Cases = std::vector<RuleTable::Resolved>;

    /// By class, with the least gap that its pairs may have.
    Cases cases_at(int layer, std::optional<std::size_t> region) const {
        Cases cases;
        for (std::size_t k = 0; k < table_.classes(); ++k) {
            cases.push_back(table_.at(k, layer, region));
            cases[k][pair_gap] = cases[k][space];
        }
        for (const pcb::DifferentialPair& pair : board_.pairs) {
            Nanometres& gap = cases[board_.nets[index(pair.nets[0])].classing][pair_gap];
            gap = std::min(gap, pair.gap_on(layer));
        }
        return cases;
    }

    void write(const Cases& cases, pcb::LayerSet layers, std::optional<std::size_t> region) {
        const auto add = [&](Size size, Constraint kind, const Expression& condition, Nanometres least) {
            const Expression within = !region ? Expression{}
                                      : kind == Constraint::track_width
                                          ? is_in(*region, false)
                                          : either(is_in(*region, false), is_in(*region, true));
            rules_.push_back({std::string(size_names[size]), layers, both(condition, within), {}, {{kind, {least}}}});
        };
        const auto of_class = [&](std::size_t k) {
            return predicate(pcb::Predicate::has_exact_class, table_.name_of(k));
        };
        // Rising, so that the class which asks for more has the last word.
        const auto add_all = [&](Size size, Constraint kind, const Expression& condition) {
            std::set<std::pair<Nanometres, std::size_t>> rising;
            for (std::size_t k = 0; k < cases.size(); ++k) rising.emplace(cases[k][size], k);
            add(size, kind, condition, rising.begin()->first);
            for (const auto& [least, k] : rising)
                if (least > rising.begin()->first) add(size, kind, both(of_class(k), condition), least);
        };
        add_all(line, Constraint::track_width, {});
        add_all(space, Constraint::clearance, {});
        for (const GapKind& kind : gap_kinds)
            if (std::ranges::any_of(cases, [&](const auto& sizes) { return sizes[kind.size] != sizes[space]; }))
                add_all(kind.size, Constraint::clearance,
                        either(both(is_a(kind.one, false), is_a(kind.other, true)),
                               both(is_a(kind.other, false), is_a(kind.one, true))));
        const Expression are_rails =
            both(predicate(pcb::Predicate::is_coupled_pair), both(is_a(Copper::wire, false), is_a(Copper::wire, true)));
        for (std::size_t k = 0; k < cases.size(); ++k)
            if (cases[k][pair_gap] < cases[k][space])
                add(pair_gap, Constraint::clearance, both(of_class(k), are_rails), cases[k][pair_gap]);
    }

    const RuleTable& table_;
    const pcb::Board& board_;
    std::vector<pcb::CustomRule> rules_;
};

/// What the router aims for. The widest line of a layer is legal all over it, and the others are necks.
pcb::Rules aims_of(const RuleTable& table, std::size_t net_class, Nanometres edge) {
    constexpr std::size_t most_necks = 2;
    pcb::Rules rules{.name = table.name_of(net_class), .vias = {}, .profile = static_cast<std::uint32_t>(net_class)};
    std::set<Nanometres> necks;
    for (int layer = 0; layer < table.layers(); ++layer) {
        const RuleTable::Resolved sizes = table.at(net_class, layer);
        std::set<Nanometres> lines{sizes[line]};
        for (std::size_t k = 0; k < table.regions().size(); ++k)
            if (pcb::has_layer(table.regions()[k].layers, layer)) lines.insert(table.at(net_class, layer, k)[line]);
        pcb::LayerRules& own = rules.on_layer.emplace_back(pcb::LayerRules{*lines.rbegin()});
        necks.insert(lines.begin(), std::prev(lines.end()));
        for (auto& row : own.clearance) row.fill(sizes[space]);
        for (const auto [size, one, other] : gap_kinds)
            own.clearance[index(one)][index(other)] = own.clearance[index(other)][index(one)] = sizes[size];
        own.to_edge.fill(edge);
        own.to_keepout.fill(sizes[space]);
        rules.width = std::max(rules.width, own.width);
        rules.to_edge = own.to_edge;
        rules.to_keepout = std::max(rules.to_keepout, own.to_keepout);
        for (std::size_t row = 0; row < own.clearance.size(); ++row)
            for (std::size_t column = 0; column < own.clearance.size(); ++column)
                rules.clearance[row][column] = std::max(rules.clearance[row][column], own.clearance[row][column]);
    }
    rules.necks.assign(necks.rbegin(), necks.rend());
    if (rules.necks.size() > most_necks) rules.necks.erase(rules.necks.begin() + 1, rules.necks.end() - 1);
    return rules;
}

}  // namespace

RuleTable::RuleTable(const Description& description, bool has_corners)
    : description_(description), has_corners_(has_corners) {
    for (const Rule& rule : description.rules) {
        if (!rule.region) continue;
        auto known = std::ranges::find(regions_, rectangle(*rule.region), &pcb::RuleArea::figure);
        if (known == regions_.end()) known = regions_.insert(known, {rectangle(*rule.region)});
        known->layers |= rule.layers;
    }
}

RuleTable::Resolved RuleTable::at(std::size_t net_class, int layer, std::optional<std::size_t> region) const {
    Sizes stated;
    for (const Rule& rule : description_.rules)
        if (pcb::has_layer(rule.layers, layer) && (!rule.net_class || *rule.net_class + 1 == net_class) &&
            (!rule.region || (region && *rule.region == regions_[*region].figure.box())))
            for (std::size_t k = 0; k < size_count; ++k) stated[k] = rule.sizes[k] ? rule.sizes[k] : stated[k];
    Resolved sizes{};
    for (std::size_t k = 0; k < size_count; ++k) sizes[k] = stated[k].value_or(*stated[space]);
    // The masks round a slanting side outwards.
    for (std::size_t k = space; k < size_count && description_.angles == pcb::Angles::any; ++k)
        sizes[k] += 2 * slant_rounding + 2;
    if (!has_corners_) return sizes;
    const double excess =
        (description_.angles == pcb::Angles::right ? std::numbers::sqrt2 : 1 / std::cos(std::numbers::pi / 8)) - 1;
    const auto corner_of = [&](Nanometres size) {
        return std::llround(excess * static_cast<double>(size) / 2) + 2 * description_.grid;
    };
    Nanometres via = 0;
    for (const ViaKind& kind : description_.vias) via = std::max<Nanometres>(via, corner_of(kind.size));
    const Nanometres wire = corner_of(sizes[line]);
    for (const Size size : {space, pair_gap}) sizes[size] += 2 * wire;
    for (const auto [size, one, other] : gap_kinds)
        for (const Copper kind : {one, other})
            sizes[size] += kind == Copper::via ? via : kind == Copper::wire ? wire : 0;
    return sizes;
}

void add_rules(const Description& description, const RuleTable& table, pcb::Board& board) {
    auto book = std::make_shared<pcb::RuleBook>();
    book->edge_clearance = description.edge.value_or(table.at(0, 0)[space]);
    for (std::size_t k = 0; k < table.classes(); ++k) {
        book->classings.push_back({{table.name_of(k)}});
        pcb::Rules& rules = board.rules.emplace_back(aims_of(table, k, book->edge_clearance));
        for (std::uint32_t via = 0; via < board.padstacks.size(); ++via) rules.vias.push_back(via);
    }
    board.find_scale();
    book->chord_error = board.scaled(pcb::RuleBook::usual_chord_error) / 2 + 1;
    book->areas = table.regions();
    book->rules = BookWriter(table, board).write();
    for (const char* check : {"starved_thermal", "isolated_copper", "connection_width", "track_dangling",
                              "via_dangling", "track_not_centered_on_via", "solder_mask_bridge"})
        book->severities[check] = pcb::Severity::ignore;
    board.book = {std::move(book)};
}

}  // namespace weft::package
