#include "io/kicad/rules/custom_rules.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "io/error.h"
#include "io/kicad/board/variables.h"
#include "io/kicad/rules/expressions.h"
#include "io/kicad/rules/selections.h"
#include "io/text/encoding.h"

namespace weft::pcb::kicad {
namespace {

/// Each is tried on every two items that are near each other.
constexpr std::size_t most_rules = 4096;
/// KiCad's own bound on a clearance.
constexpr double most_value = 500.0 * millimetre;

/// In the order of `Constraint`.
constexpr std::array<std::string_view, constraint_count> constraint_names{"clearance",
                                                                          "hole_clearance",
                                                                          "edge_clearance",
                                                                          "hole_to_hole",
                                                                          "creepage",
                                                                          "physical_clearance",
                                                                          "physical_hole_clearance",
                                                                          "track_width",
                                                                          "via_diameter",
                                                                          "hole_size",
                                                                          "annular_width",
                                                                          "diff_pair_gap",
                                                                          "diff_pair_uncoupled",
                                                                          "length",
                                                                          "skew",
                                                                          "via_count",
                                                                          "track_angle",
                                                                          "track_segment_length",
                                                                          "connection_width",
                                                                          "disallow",
                                                                          "zone_connection",
                                                                          "min_resolved_spokes",
                                                                          "thermal_relief_gap",
                                                                          "thermal_spoke_width",
                                                                          "solder_mask_expansion",
                                                                          "bridged_mask",
                                                                          "via_dangling",
                                                                          "assertion"};

constexpr std::array<std::string_view, 7> constraints_off_copper{
    "courtyard_clearance",     "silk_clearance",          "text_height",       "text_thickness",
    "solder_paste_abs_margin", "solder_paste_rel_margin", "solder_mask_sliver"};

/// One list, on the same lines, without the lines that are comments.
std::string as_one_list(std::string_view text) {
    std::string list = "(rules ";
    for (std::size_t start = 0; start < text.size();) {
        const std::size_t end = std::min(text.find('\n', start), text.size());
        const std::size_t first = text.find_first_not_of(" \t", start);
        if (first >= end || text[first] != '#') list += text.substr(start, end - start);
        list += '\n';
        start = end + 1;
    }
    return list + ")";
}

class RuleReader {
public:
    RuleReader(Reading& reading, Source& source, const Settings& settings)
        : reading_(reading), source_(source), selections_(reading, settings) {}

    std::vector<CustomRule> read() {
        const Node& root = source_.root();
        refuse_words(root, 0);
        if (!root.children.empty() && !root.children[0].is("version"))
            source_.fail(root.children[0], "the rules must start with (version 1)");
        if (root.children.size() > most_rules)
            source_.fail(root.children[most_rules], fmt::format("more than {} rules", most_rules));
        std::vector<CustomRule> rules;
        for (const Node& node : root.children) {
            if (node.is("version")) continue;
            if (!node.is("rule")) source_.fail(node, fmt::format("expected 'rule', not {}", in_quotes(node.tag)));
            if (CustomRule rule = read_rule(node); !rule.clauses.empty()) rules.push_back(std::move(rule));
        }
        selections_.state_facts();
        return rules;
    }

private:
    void refuse_words(const Node& node, std::size_t allowed) const {
        if (node.words.size() <= allowed) return;
        const specctra::Word& word = node.words[allowed];
        throw InputError(source_.name(), line_at(source_.text(), word.spelling.data() - source_.text().data()),
                         word.text.starts_with('#') ? "a comment must have a line to itself"
                                                    : fmt::format("{} is out of place", in_quotes(word.text)));
    }

    CustomRule read_rule(const Node& node) {
        CustomRule rule{source_.name(node, 0, "name")};
        refuse_words(node, 1);
        std::set<std::string> kinds;
        for (const Node& child : node.children) {
            if (child.is("constraint")) {
                const std::string kind = kind_of(child);
                if (!kinds.insert(kind).second && kind != "assertion" && kind != "disallow")
                    source_.fail(child, fmt::format("the rule has {} twice", in_quotes(kind)));
                if (std::ranges::count(constraints_off_copper, kind) == 0)
                    rule.clauses.push_back(read_clause(child, kind));
            } else if (child.is("layer")) {
                rule.layers = read_layers(child);
            } else if (child.is("severity")) {
                rule.severity = read_severity(child);
            } else if (!child.is("condition")) {
                source_.fail(child, fmt::format("expected 'constraint', 'condition', 'layer' or 'severity', not {}",
                                                in_quotes(child.tag)));
            }
        }
        for (const Node* condition : node.all("condition")) {
            refuse_words(*condition, 1);
            rule.condition =
                expression(*condition, source_.word(*condition, 0, "expression").text, !rule.clauses.empty());
        }
        return rule;
    }

    std::string kind_of(const Node& constraint) const {
        std::string kind = specctra::lower_case(source_.word(constraint, 0, "kind").text);
        if (kind == "hole") return "hole_size";
        if (constexpr std::string_view old_name = "mechanical"; kind.starts_with(old_name))
            return fmt::format("physical{}", std::string_view(kind).substr(old_name.size()));
        return kind;
    }

    Expression expression(const Node& node, std::string_view text, bool bears_on_copper) {
        try {
            Expression terms = parse_expression(text, Units::needed);
            if (bears_on_copper) selections_.resolve(terms);
            return terms;
        } catch (const ExpressionError& error) {
            source_.fail(node, error.what());
        }
    }

    LayerSet read_layers(const Node& node) const {
        const std::string_view name = source_.word(node, 0, "name").text;
        if (name == "outer") return reading_.board.outer_layers();
        if (name == "inner") return reading_.all_layers() & ~reading_.board.outer_layers();
        const std::vector<std::uint32_t> found = reading_.layers_matching(name);
        const auto is_named = [&](const Node& layer) { return layer.words.size() > 2 && layer.words[2].text == name; };
        if (found.empty() && name.find_first_of(".*?") == std::string_view::npos &&
            std::ranges::none_of(reading_.source.root().one("layers").children, is_named))
            source_.fail(node, fmt::format("there is no layer {}", in_quotes(name)));
        LayerSet layers = 0;
        for (const std::uint32_t layer : found)
            if (layer < most_layers) layers |= only_layer(static_cast<int>(layer));
        return layers;
    }

    Severity read_severity(const Node& node) const {
        const std::string word = specctra::lower_case(source_.word(node, 0, "value").text);
        if (word == "error") return Severity::error;
        if (word == "warning" || word == "exclusion") return Severity::warning;
        if (word != "ignore") source_.fail(node, fmt::format("{} is no severity", in_quotes(word)));
        return Severity::ignore;
    }

    Clause read_clause(const Node& node, std::string_view kind) {
        const auto* const found = std::ranges::find(constraint_names, kind);
        if (found == constraint_names.end())
            source_.fail(node, fmt::format("{} is no constraint that Weft knows", in_quotes(kind)));
        Clause clause{static_cast<Constraint>(found - constraint_names.begin())};
        if (clause.kind == Constraint::disallow) {
            for (std::size_t k = 1; k < node.words.size(); ++k)
                clause.barred |= barred_by(node, specctra::lower_case(node.words[k].text));
        } else if (clause.kind == Constraint::zone_connection) {
            const std::string word = specctra::lower_case(source_.word(node, 1, "value").text);
            if (word != "solid" && word != "thermal_reliefs" && word != "none")
                source_.fail(node, fmt::format("expected solid, thermal_reliefs or none, not {}", in_quotes(word)));
            clause.contact = word == "solid"  ? PourContact::solid
                             : word == "none" ? PourContact::none
                                              : PourContact::thermal;
        } else if (clause.kind == Constraint::min_resolved_spokes) {
            clause.limits.least = std::llround(std::clamp(source_.number(node, 1, "count"), 0.0, 1000.0));
        } else if (clause.kind == Constraint::assertion) {
            clause.assertion = expression(node, source_.word(node, 1, "expression").text, true);
        } else {
            read_limits(node, clause);
        }
        return clause;
    }

    unsigned barred_by(const Node& node, std::string_view word) const {
        using barred::vias;
        const std::map<std::string_view, unsigned> things{
            {"track", barred::tracks},
            {"via", vias(ViaType::through) | vias(ViaType::blind) | vias(ViaType::buried) | vias(ViaType::micro)},
            {"through_via", vias(ViaType::through)},
            {"blind_via", vias(ViaType::blind)},
            {"buried_via", vias(ViaType::buried)},
            {"micro_via", vias(ViaType::micro)},
            {"hole", barred::holes},
            {"zone", barred::zones},
            {"pad", 0},
            {"text", 0},
            {"graphic", 0},
            {"footprint", 0}};
        if (!things.contains(word))
            source_.fail(node, fmt::format("{} is nothing that can be disallowed", in_quotes(word)));
        return things.at(word);
    }

    void read_limits(const Node& node, Clause& clause) const {
        refuse_words(node, 1);
        const bool is_angle = clause.kind == Constraint::track_angle;
        const Units units = is_angle || clause.kind == Constraint::via_count ? Units::none : Units::needed;
        for (const Node& child : node.children) {
            if (child.is("within_diff_pairs")) {
                clause.is_within_pairs = true;
                continue;
            }
            if (!child.is("min", "opt", "max"))
                source_.fail(child, fmt::format("expected 'min', 'opt' or 'max', not {}", in_quotes(child.tag)));
            try {
                const double value = constant_value(contents_of(child), units) * (is_angle ? 1000 : 1);
                const double most = clause.kind <= Constraint::physical_hole_clearance ? most_value : longest_length;
                (child.is("min")   ? clause.limits.least
                 : child.is("opt") ? clause.limits.best
                                   : clause.limits.most) = std::llround(std::clamp(value, -most, most));
            } catch (const ExpressionError& error) {
                source_.fail(child, error.what());
            }
        }
    }

    /// A value is arithmetic, whose own parentheses the tree has taken for lists.
    std::string_view contents_of(const Node& list) const {
        const std::string_view text = source_.text();
        std::size_t start = list.end;
        for (int depth = 1; depth > 0 && start > 0;) {
            --start;
            depth += text[start] == ')' ? 1 : text[start] == '(' ? -1 : 0;
        }
        start = text.find_first_not_of("( \t\r\n", start) + list.tag.size();
        return text.substr(start, list.end - start);
    }

    Reading& reading_;
    Source& source_;
    Selections selections_;
};

}  // namespace

void read_custom_rules(Reading& reading, const TextFile& file, const Settings& settings) {
    if (file.text.empty()) return;
    try {
        const Node& root = reading.source.root();
        const std::string list = with_variables(
            reading, root, {root}, as_one_list(recode_as_plain_text(file.text, file.name).value_or(file.text)));
        Source source(list, file.name);
        reading.book.rules = RuleReader(reading, source, settings).read();
    } catch (const InputError& error) {
        reading.board.unmodelled = {error.file(), error.line(), error.cause()};
    }
}

}  // namespace weft::pcb::kicad
