#include <fmt/core.h>

#include <array>

#include "check/module/check.h"

namespace weft {
namespace {

struct RuleWords {
    std::string_view name;
    std::string_view phrase;
};

constexpr std::array<RuleWords, index(Rule::too_long) + 1> rule_words{{
    {"unknown_net", "the module has no such net"},
    {"crooked_leg", "a leg does not run along one axis"},
    {"off_grid", "off the grid"},
    {"loose_end", "does not join two pins of its net"},
    {"via_at_end", "starts or ends with a via"},
    {"via_off_site", "via off a site"},
    {"site_without_via", "passes through a site without a via"},
    {"adjoining_cross_edges", "two cross edges adjoin"},
    {"too_many_cross_edges", "more than two cross edges between vias"},
    {"too_deep", "deeper than the module's pairs"},
    {"crowded_pin", "more than three wires at a pin on one layer"},
    {"enters_column", "enters a pin or fixed column"},
    {"point_used_twice", "point used twice"},
    {"via_in_region", "via in a region without vias"},
    {"via_spacing", "via too near another"},
    {"off_chain", "is not a link that the net's chain lacks"},
    {"too_long", "takes the net past its maximum length"},
}};

}  // namespace

std::string_view name_of(Rule rule) { return rule_words[index(rule)].name; }

std::string describe(const Module& module, const Violation& violation) {
    const std::string subject = violation.rule == Rule::unknown_net ? fmt::format("wire number {}", violation.wire + 1)
                                                                    : "net " + module.net(violation.net).name;
    const auto [x, y, z] = violation.place;
    std::string line =
        fmt::format("{} at ({}, {}, {}): {}", subject, x, y, z, rule_words[index(violation.rule)].phrase);
    if (violation.other_net) line += fmt::format(" (net {})", module.net(*violation.other_net).name);
    return line;
}

std::string describe(const Module& module, const OpenConnection& connection) {
    const Site from = module.pin(connection.from).site;
    const Site to = module.pin(connection.to).site;
    return fmt::format("net {} from ({}, {}) to ({}, {})", module.net(connection.net).name, from.x, from.y, to.x, to.y);
}

}  // namespace weft
