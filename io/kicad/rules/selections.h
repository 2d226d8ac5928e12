#pragma once

#include <map>
#include <set>
#include <string>

#include "io/kicad/board/items.h"
#include "io/kicad/rules/settings.h"

namespace weft::pcb::kicad {

/// Looks up on the board what the terms of conditions name.
class Selections {
public:
    Selections(Reading& reading, const Settings& settings) : reading_(reading), settings_(settings) {}

    /// Throws ExpressionError for a property or function that Weft does not know.
    void resolve(Expression& terms);

    /// Gives the entries the facts that were asked for.
    void state_facts();

private:
    using Numbers = std::vector<std::uint32_t>;

    void resolve_property(Term& term);
    void resolve_function(Term& term);
    const Node& node_of(const PartRules& part) const { return *reading_.entry_nodes[part.origin.entry]; }
    Numbers parts_where(const auto& test) const;
    Numbers parts_named(std::string_view selector) const;
    Numbers parts_of_class(std::string_view name) const;
    Numbers groups_named(std::string_view pattern);
    Numbers areas_named(std::string_view pattern);
    Numbers courtyards_of(std::string_view selector, bool front, bool back);

    Reading& reading_;
    const Settings& settings_;
    std::set<std::string> wanted_facts_;
    std::map<std::pair<const Node*, bool>, std::uint32_t> areas_;  ///< by zone, or by footprint and side
    std::vector<std::uint32_t> parent_groups_;
};

/// Without rings if the footprint has none on that side.
Figure courtyard_of(const Reading& reading, const Node& footprint, bool is_back);

}  // namespace weft::pcb::kicad
