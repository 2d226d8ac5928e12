#include "io/kicad/rules/selections.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "io/error.h"
#include "io/kicad/rules/expressions.h"
#include "io/kicad/rules/facts.h"
#include "model/wildcards.h"

namespace weft::pcb::kicad {
namespace {

/// In the order of `Property`.
constexpr std::array<std::string_view, index(Property::stated)> property_names{
    "type", "net",      "netname",    "netclass",   "layer",   "layer_top", "layer_bottom", "width", "diameter",
    "hole", "via_type", "position_x", "position_y", "start_x", "start_y",   "end_x",        "end_y", "locked"};

/// Those that need nothing looked up.
const std::map<std::string_view, Predicate> plain_functions{{"hasnetclass", Predicate::has_class},
                                                            {"hasexactnetclass", Predicate::has_exact_class},
                                                            {"indiffpair", Predicate::in_pair},
                                                            {"iscoupleddiffpair", Predicate::is_coupled_pair},
                                                            {"isplated", Predicate::is_plated},
                                                            {"ismicrovia", Predicate::is_micro_via},
                                                            {"isblindvia", Predicate::is_blind_via},
                                                            {"isburiedvia", Predicate::is_buried_via},
                                                            {"isblindburiedvia", Predicate::is_blind_or_buried_via},
                                                            {"fromto", Predicate::from_to},
                                                            {"getfield", Predicate::field}};

std::string_view without_last_slash(std::string_view path) {
    return path.ends_with('/') ? path.substr(0, path.size() - 1) : path;
}

bool is_on_sheet(const Node& footprint, std::string_view pattern, bool with_children) {
    std::string_view sheet = without_last_slash(first_word(footprint.one("sheetname")));
    for (pattern = without_last_slash(pattern); !matches_wildcards(pattern, sheet);
         sheet = sheet.substr(0, sheet.rfind('/')))
        if (!with_children || sheet.find('/') == std::string_view::npos) return false;
    return true;
}

}  // namespace

Figure courtyard_of(const Reading& reading, const Node& footprint, bool is_back) {
    const Owner owner = owner_of(reading, footprint);
    std::vector<Edge> edges;
    for (const Node& item : footprint.children)
        if (first_word(item.one("layer")) == (is_back ? "B.CrtYd" : "F.CrtYd"))
            if (std::optional<Drawing> drawing = read_drawing(reading, item))
                edges.push_back({std::move(drawing->line), &item});
    std::vector<Edge> rings;
    close_rings(edges, rings);
    Figure courtyard{{}, true, 0};
    for (Edge& ring : rings)
        if (Figure part = owner.place(specctra::polygon(std::move(ring.line), 0)); part.filled)
            courtyard.rings.push_back(std::move(part.rings[0]));
    return courtyard;
}

void Selections::resolve(Expression& terms) {
    for (Term& term : terms) {
        if (term.kind == Term::Kind::text) term.selection = reading_.layers_matching(term.text);
        if (term.kind == Term::Kind::property) resolve_property(term);
        if (term.kind == Term::Kind::predicate) resolve_function(term);
    }
}

void Selections::resolve_property(Term& term) {
    term.text = specctra::lower_case(term.second_text);
    term.property = static_cast<Property>(std::ranges::find(property_names, term.text) - property_names.begin());
    if (term.property == Property::width) wanted_facts_.insert(term.text);
    if (term.property != Property::stated) return;
    if (!is_stated_property(term.text))
        throw ExpressionError(fmt::format("{} is no property that Weft knows", in_quotes(term.second_text)));
    wanted_facts_.insert(term.text);
}

void Selections::resolve_function(Term& term) {
    const std::string spelling = std::exchange(term.second_text, {});
    std::string name = specctra::lower_case(spelling);
    if (name.starts_with("inside")) name.replace(0, std::string_view("inside").size(), "intersects");
    if (const std::size_t split = term.text.find('\n'); split != std::string::npos) {
        term.second_text = term.text.substr(split + 1);
        term.text.erase(split);
    }
    const auto select = [&](Predicate predicate, Numbers numbers) {
        std::ranges::sort(numbers);
        term.predicate = predicate;
        term.selection = std::move(numbers);
    };
    if (name == "getfield")
        for (PartRules& part : reading_.book.parts)
            for (const Node* field : node_of(part).all("property"))
                if (field->words.size() > 1 && first_word(*field) == term.text)
                    part.fields.emplace(term.text, field->words[1].text);
    if (plain_functions.contains(name)) return select(plain_functions.at(name), {});
    if (name == "existsonlayer") return select(Predicate::exists_on_layer, reading_.layers_matching(term.text));
    if (name == "memberofgroup" || name == "memberof")
        return select(Predicate::member_of_group, groups_named(term.text));
    if (term.text == "A" || term.text == "B")
        throw ExpressionError(
            fmt::format("Weft cannot take the other item as the argument of {}", in_quotes(spelling)));
    if (name == "memberoffootprint") return select(Predicate::member_of_part, parts_named(term.text));
    if (name == "hascomponentclass") return select(Predicate::member_of_part, parts_of_class(term.text));
    if (name == "memberofsheet" || name == "memberofsheetorchildren")
        return select(Predicate::member_of_part, parts_where([&](const PartRules& part) {
                          return is_on_sheet(node_of(part), term.text, name != "memberofsheet");
                      }));
    if (name == "intersectsarea") return select(Predicate::intersects, areas_named(term.text));
    if (name == "enclosedbyarea") return select(Predicate::enclosed_by, areas_named(term.text));
    if (name == "intersectscourtyard" || name == "intersectsfrontcourtyard" || name == "intersectsbackcourtyard")
        return select(Predicate::intersects,
                      courtyards_of(term.text, name != "intersectsbackcourtyard", name != "intersectsfrontcourtyard"));
    throw ExpressionError(fmt::format("{} is no function that Weft knows", in_quotes(spelling)));
}

Selections::Numbers Selections::parts_where(const auto& test) const {
    Numbers found;
    for (std::uint32_t k = 0; k < reading_.book.parts.size(); ++k)
        if (test(reading_.book.parts[k])) found.push_back(k);
    return found;
}

Selections::Numbers Selections::parts_named(std::string_view selector) const {
    constexpr std::string_view class_mark = "${class:";
    if (specctra::lower_case(selector).starts_with(class_mark) && selector.ends_with('}'))
        return parts_of_class(selector.substr(class_mark.size(), selector.size() - class_mark.size() - 1));
    return parts_where([&](const PartRules& part) {
        return matches_wildcards(selector, part.reference) || selector == reading_.book[part.origin].id ||
               (selector.find(':') != std::string_view::npos && matches_wildcards(selector, first_word(node_of(part))));
    });
}

Selections::Numbers Selections::parts_of_class(std::string_view name) const {
    if (settings_.assigns_part_classes)
        throw ExpressionError(
            "Weft cannot follow the component classes that the project assigns by its own conditions");
    return parts_where([&](const PartRules& part) {
        return std::ranges::any_of(node_of(part).one("component_classes").children,
                                   [&](const Node& each) { return first_word(each) == name; });
    });
}

Selections::Numbers Selections::groups_named(std::string_view pattern) {
    const std::vector<const Node*> groups = reading_.source.root().all("group");
    if (parent_groups_.size() != groups.size()) {
        std::unordered_map<std::string_view, std::uint32_t> group_of;
        for (std::uint32_t k = 0; k < groups.size(); ++k)
            for (const specctra::Word& member : groups[k]->one("members").words) group_of.emplace(member.text, k);
        const auto holder = [&](std::string_view id) { return group_of.contains(id) ? group_of.at(id) : nobody; };
        for (const Node* group : groups) parent_groups_.push_back(holder(id_of(*group)));
        for (Entry& entry : reading_.book.entries) {
            entry.group = holder(entry.id);
            if (entry.group == nobody && entry.part != nobody)
                entry.group = holder(reading_.book[reading_.book.parts[entry.part].origin].id);
        }
    }
    Numbers found;
    for (std::uint32_t k = 0; k < groups.size(); ++k) {
        std::uint32_t outer = k;
        // A damaged file may have groups that hold each other.
        for (std::size_t steps = 0;
             outer != nobody && steps < groups.size() && !matches_wildcards(pattern, first_word(*groups[outer]));
             ++steps)
            outer = parent_groups_[outer];
        if (outer != nobody && matches_wildcards(pattern, first_word(*groups[outer]))) found.push_back(k);
    }
    return found;
}

Selections::Numbers Selections::areas_named(std::string_view pattern) {
    Numbers found;
    for (const Node* zone : reading_.entry_nodes) {
        if (zone == nullptr || !zone->is("zone") ||
            (!matches_wildcards(pattern, first_word(zone->one("name"))) && pattern != id_of(*zone)))
            continue;
        const auto [known, is_new] = areas_.try_emplace({zone, false}, reading_.book.areas.size());
        if (is_new) reading_.book.areas.push_back({zone_outline(reading_, *zone), reading_.layers_of(*zone)});
        found.push_back(known->second);
    }
    return found;
}

/// Front and back are those of the footprint itself.
Selections::Numbers Selections::courtyards_of(std::string_view selector, bool front, bool back) {
    Numbers found;
    for (const std::uint32_t part : parts_named(selector))
        for (const bool is_back : {false, true}) {
            const Node& node = node_of(reading_.book.parts[part]);
            const bool is_flipped = !has_layer(reading_.layers_of(node), 0);
            if (!(is_back != is_flipped ? back : front)) continue;
            if (!areas_.contains({&node, is_back})) {
                Figure courtyard = courtyard_of(reading_, node, is_back);
                if (courtyard.rings.empty()) continue;
                areas_[{&node, is_back}] = static_cast<std::uint32_t>(reading_.book.areas.size());
                reading_.book.areas.push_back({std::move(courtyard), reading_.all_layers()});
            }
            found.push_back(areas_.at({&node, is_back}));
        }
    return found;
}

void Selections::state_facts() {
    RuleBook& book = reading_.book;
    for (const std::string& name : wanted_facts_)
        for (std::size_t k = 1; k < book.entries.size(); ++k)
            if (std::optional<Fact> fact = fact_of(reading_, name, book.entries[k], *reading_.entry_nodes[k]))
                book.entries[k].facts.emplace(name, std::move(*fact));
}

}  // namespace weft::pcb::kicad
