#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/module/module.h"
#include "model/module/wiring.h"

namespace weft {

/// The ways in which a wire can be illegal.
enum class Rule : std::uint8_t {
    unknown_net,
    crooked_leg,
    off_grid,
    loose_end,
    via_at_end,
    via_off_site,
    site_without_via,
    adjoining_cross_edges,
    too_many_cross_edges,
    too_deep,
    crowded_pin,
    enters_column,
    point_used_twice,
    via_in_region,
    via_spacing,
    off_chain,
    too_long,
};

/// A short name for programs, such as "via_off_site".
std::string_view name_of(Rule rule);

/// A rule of shape counts once a wire, and an overlap once a straight stretch.
struct Violation {
    Rule rule{};
    NetId net{};
    Point place;
    std::size_t wire = 0;                           ///< position in the wiring of the wire at fault
    std::optional<NetId> other_net = std::nullopt;  ///< whose wire or pin it runs into

    friend auto operator<=>(const Violation&, const Violation&) = default;
};

/// A missing link between two pieces of a net.
struct OpenConnection {
    NetId net{};
    PinId from{};
    PinId to{};

    friend bool operator==(const OpenConnection&, const OpenConnection&) = default;
};

/// The figures leave out wires that do not run along the grid between two pins of their net.
struct CheckResult {
    std::vector<Violation> violations;    ///< in the order of the wires
    std::vector<OpenConnection> open;     ///< the shortest links that would complete each net, in the order of the nets
    std::vector<OpenConnection> skipped;  ///< the same for the nets that are to be left alone
    std::int64_t connections = 0;         ///< wires that a complete result needs
    std::int32_t pairs = 1;
    std::int64_t length = 0;  ///< steps within layers
    std::int64_t vias = 0;
    std::int64_t bends = 0;
    std::int64_t spanning_length = 0;  ///< of the nets' shortest rectilinear spanning trees
    std::int64_t pins_with_via_below = 0;

    bool complete_and_legal() const { return violations.empty() && open.empty(); }
};

/// Judges any wires, however wild, against a valid module. The result does not depend on the number of threads.
CheckResult check_module(const Module& module, const Wiring& wiring);

/// One line for a person, such as "net clk at (3, 2, 0): via off a site".
std::string describe(const Module& module, const Violation& violation);
std::string describe(const Module& module, const OpenConnection& connection);

}  // namespace weft
