#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "model/board/items.h"

namespace weft::pcb {

/// How far from a pad of its net a wire may be narrower than its class.
inline constexpr Nanometres neck_reach = 2 * millimetre;

/// Indexed by `Copper` both ways, and symmetric.
using ClearanceTable = std::array<std::array<Nanometres, 4>, 4>;

/// What `Rules` ask for on one layer.
struct LayerRules {
    Nanometres width = 0;
    ClearanceTable clearance{};
    std::array<Nanometres, 4> to_edge{};
    std::array<Nanometres, 4> to_keepout{};

    friend bool operator==(const LayerRules&, const LayerRules&) = default;
};

/// Clearances between two classes, which replace what each asks for on its own.
struct PairRule {
    static constexpr Nanometres unstated = -1;

    std::uint32_t other = 0;               ///< a `Rules::pair_class`
    std::vector<ClearanceTable> on_layer;  ///< one for each layer

    friend bool operator==(const PairRule&, const PairRule&) = default;
};

/// The rules of a class of nets, with all defaults and inheritance worked out. Arrays are indexed by `Copper`.
/// Where layers differ, the sizes here are the largest of any layer; `Board`'s functions give the exact ones.
struct Rules {
    std::string name;
    Nanometres width = 0;
    ClearanceTable clearance{};
    std::array<Nanometres, 4> to_edge{};
    std::array<Nanometres, 4> to_keepout{};
    std::vector<std::uint32_t> vias;     ///< in `Board::padstacks`, the preferred one first
    std::vector<LayerRules> on_layer{};  ///< one for each layer, or none if all are alike
    std::uint32_t pair_class = 0;        ///< by which `pairs` know these rules; 0 if none does
    std::vector<PairRule> pairs{};       ///< each has its like in the other class's rules
    Nanometres least_width = 0;          ///< of a neck, by custom rules
    std::uint32_t profile = 0;           ///< differs between nets that a custom rule can tell apart
    /// Falling widths that a wire may narrow to anywhere, as far as the rules there allow.
    std::vector<Nanometres> necks{};
    /// For where `vias` do not fit: smaller ones by falling size, and then those that cost more to make.
    std::vector<std::uint32_t> spare_vias{};

    friend bool operator==(const Rules&, const Rules&) = default;
};

/// What a custom rule asks of the length from one pad of a net to another.
struct MeasuredWay {
    std::array<std::uint32_t, 2> pads{};  ///< in `Board::pads`
    Nanometres least = 0;
    Nanometres most = 0;  ///< 0 for no limit

    friend bool operator==(const MeasuredWay&, const MeasuredWay&) = default;
};

/// Each via of a signal is to have one of `net` within `reach`, from centre to centre.
struct ReturnPath {
    NetId net = no_net;
    Nanometres reach = 0;

    friend bool operator==(const ReturnPath&, const ReturnPath&) = default;
};

struct Net {
    std::string name;
    std::uint32_t rules = 0;     ///< in `Board::rules`
    LayerSet wire_layers = 0;    ///< those of its class, less the power layers on which it has no plane
    int priority = 0;            ///< a higher one is routed first and gives way last
    bool is_skipped = false;     ///< gets no new copper
    Nanometres most_length = 0;  ///< of all its wires; 0 for no limit
    /// In `Board::pads`: all its pads, if they must be joined one after another in this order, with no branch.
    std::vector<std::uint32_t> chain{};
    bool may_reorder_chain = false;  ///< any order is legal, and `chain` is merely a short one
    std::string class_name = "default";
    Nanometres most_path = 0;    ///< of its longest way from pad to pad; 0 for no limit
    Nanometres most_stub = 0;    ///< from that way to any other pad; 0 for no limit
    std::uint32_t classing = 0;  ///< in `RuleBook::classings`
    NetId partner = no_net;      ///< by its name, which is how a rule book knows a differential pair
    /// What custom rules ask of its length as KiCad measures it, and of its vias.
    Nanometres least_signal_length = 0;
    Nanometres most_signal_length = 0;  ///< 0 for no limit
    std::optional<int> most_vias{};
    std::vector<MeasuredWay> measured_ways{};  ///< copper that lies on several counts for the first only
    bool has_teardrops = false;
    Nanometres stitch_pitch = 0;  ///< of the vias that tie its pours together; 0 for none
    ReturnPath return_path{};

    friend bool operator==(const Net&, const Net&) = default;
};

/// Two nets that should run side by side.
struct DifferentialPair {
    std::array<NetId, 2> nets{};
    Nanometres gap = 0;  ///< between their copper
    /// In `Board::rules`: those of both nets without the pair, if the gap has given them rules of their own.
    std::optional<std::uint32_t> plain_rules{};
    std::vector<Nanometres> gaps{};  ///< one for each layer, or none if all have `gap`, which is the largest
    Nanometres most_uncoupled = 0;   ///< of its length, by custom rules; 0 for no limit

    Nanometres gap_on(int layer) const { return gaps.empty() ? gap : gaps[layer]; }

    friend bool operator==(const DifferentialPair&, const DifferentialPair&) = default;
};

/// Nets whose lengths may differ by no more than the tolerance.
struct LengthGroup {
    std::vector<NetId> nets;  ///< at least two
    Nanometres tolerance = 0;

    friend bool operator==(const LengthGroup&, const LengthGroup&) = default;
};

/// The least sizes that the board's maker accepts.
struct Minimums {
    Nanometres width = 0;
    Nanometres via_diameter = 0;
    Nanometres via_drill = 0;
    Nanometres via_ring = 0;  ///< the copper round the hole

    friend bool operator==(const Minimums&, const Minimums&) = default;
};

}  // namespace weft::pcb
