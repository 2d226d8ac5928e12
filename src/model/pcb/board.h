#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "model/ids.h"
#include "model/pcb/figure.h"

namespace weft::pcb {

inline constexpr int most_layers = 32;
inline constexpr int any_layer = -1;
/// A bit for each layer, counted from 0 at the top.
using LayerSet = std::uint32_t;
/// The net of copper that belongs to none. It keeps its distance from all other copper, by the default rules.
inline constexpr NetId no_net{0xffffffffU};
/// How far from a pad of its net a wire may be narrower than its class.
inline constexpr Nanometres neck_reach = 2 * millimetre;

struct Layer {
    std::string name;
    bool power = false;

    friend bool operator==(const Layer&, const Layer&) = default;
};

struct LayerFigure {
    int layer = 0;
    Figure figure;

    friend bool operator==(const LayerFigure&, const LayerFigure&) = default;
};

/// A drilled hole, or a slot where its ends differ.
struct Hole {
    Vec from;
    Vec to;
    Nanometres diameter = 0;
    Nanometres clearance = 0;  ///< to the copper of other nets, if more than `Board::hole_clearance`

    friend bool operator==(const Hole&, const Hole&) = default;
};

/// How a pour joins a pad of its net.
enum class PourContact : std::uint8_t { none, thermal, solid, thermal_at_holes };

/// A via's copper, round its own origin.
struct Padstack {
    std::string name;
    std::vector<LayerFigure> figures;
    bool attach = true;        ///< may stand on a surface pad, where the board allows that at all
    Nanometres drill = 0;      ///< 0 where the design does not tell
    bool is_absolute = false;  ///< as a pin's, it keeps its layers when the part is on the back

    friend bool operator==(const Padstack&, const Padstack&) = default;
};

/// A pad is `smd` if it lies on one layer, and `pin` otherwise.
enum class Copper : std::uint8_t { smd, pin, via, wire };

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

    friend bool operator==(const Rules&, const Rules&) = default;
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
    Nanometres most_path = 0;  ///< of its longest way from pad to pad; 0 for no limit
    Nanometres most_stub = 0;  ///< from that way to any other pad; 0 for no limit

    friend bool operator==(const Net&, const Net&) = default;
};

struct Pad {
    std::string name;  ///< such as "U1-7"
    NetId net = no_net;
    Copper kind = Copper::smd;
    Vec at;
    std::vector<LayerFigure> figures;  ///< in the board's coordinates; not empty
    Nanometres narrow_side = 0;        ///< the least width of any of them
    bool attach = true;
    std::string part{};                       ///< such as "U1"; `name` starts with it
    double degrees = 0;                       ///< anticlockwise, which a pour's spokes follow
    std::optional<Hole> hole{};               ///< plated
    std::optional<Nanometres> clearance{};    ///< in place of the classes'
    std::optional<PourContact> contact{};     ///< in place of the pour's
    std::optional<Nanometres> thermal_gap{};  ///< likewise
    std::optional<Nanometres> spoke_width{};  ///< likewise
    bool pours_avoid_hull = false;            ///< they keep their gap from its convex hull

    friend bool operator==(const Pad&, const Pad&) = default;
};

/// How a pour is made from its outline.
struct Filling {
    Nanometres clearance = 0;
    Nanometres least_width = 0;
    PourContact contact = PourContact::thermal;
    Nanometres thermal_gap = 0;
    Nanometres spoke_width = 0;
    int priority = 0;  ///< a pour gives way to those with a higher one

    friend bool operator==(const Filling&, const Filling&) = default;
};

/// What a connected piece of a pour joins, by places in the board's lists. Added wiring follows the board's.
struct PourContacts {
    std::vector<std::uint32_t> pads;
    std::vector<std::uint32_t> tracks;
    std::vector<std::uint32_t> vias;
    std::vector<std::uint32_t> pieces;  ///< earlier ones

    friend bool operator==(const PourContacts&, const PourContacts&) = default;
};

/// A pour, which gives way to the copper of other nets. With a `filling` it joins what it will really reach, and
/// without one all copper of its net that touches its outline.
struct Plane {
    NetId net = no_net;
    LayerFigure area;
    std::optional<Filling> filling{};
    std::optional<PourContacts> contacts{};  ///< only of a piece from `pour_pieces`

    friend bool operator==(const Plane&, const Plane&) = default;
};

struct Keepout {
    LayerFigure area;
    bool bars_wires = true;
    bool bars_vias = true;
    bool bars_pours = true;

    friend bool operator==(const Keepout&, const Keepout&) = default;
};

/// Text or a drawing in copper. It joins nothing, and all nets keep their distance from it.
struct Graphic {
    LayerFigure copper;
    bool is_stand_in = false;  ///< it only covers the real shape, as a box does a text

    friend bool operator==(const Graphic&, const Graphic&) = default;
};

/// Two nets that should run side by side.
struct DifferentialPair {
    std::array<NetId, 2> nets{};
    Nanometres gap = 0;  ///< between their copper
    /// In `Board::rules`: those of both nets without the pair, if the gap has given them rules of their own.
    std::optional<std::uint32_t> plain_rules{};

    friend bool operator==(const DifferentialPair&, const DifferentialPair&) = default;
};

/// Nets whose lengths may differ by no more than the tolerance.
struct LengthGroup {
    std::vector<NetId> nets;  ///< at least two
    Nanometres tolerance = 0;

    friend bool operator==(const LengthGroup&, const LengthGroup&) = default;
};

/// `fixed` copper is left out of a session, as the CAD tool keeps it; `protect`ed copper must be repeated there.
enum class Lock : std::uint8_t { none, protect, fixed };

struct Track {
    NetId net = no_net;
    int layer = 0;
    Nanometres width = 0;
    std::vector<Vec> points;  ///< at least one
    Lock lock = Lock::none;

    friend bool operator==(const Track&, const Track&) = default;
};

struct Via {
    NetId net = no_net;
    std::uint32_t padstack = 0;  ///< in `Board::padstacks`
    Vec at;
    Lock lock = Lock::none;

    friend bool operator==(const Via&, const Via&) = default;
};

struct Wiring {
    std::vector<Track> tracks;
    std::vector<Via> vias;

    void append(const Wiring& more) {
        tracks.insert(tracks.end(), more.tracks.begin(), more.tracks.end());
        vias.insert(vias.end(), more.vias.begin(), more.vias.end());
    }

    friend bool operator==(const Wiring&, const Wiring&) = default;
};

/// The least sizes that the board's maker accepts.
struct Minimums {
    Nanometres width = 0;
    Nanometres via_diameter = 0;
    Nanometres via_drill = 0;
    Nanometres via_ring = 0;  ///< the copper round the hole

    friend bool operator==(const Minimums&, const Minimums&) = default;
};

/// A printed board with real shapes.
struct Board {
    std::vector<Layer> layers;
    Figure area;               ///< filled: where copper may lie
    std::vector<Rules> rules;  ///< the default ones first
    std::vector<Padstack> padstacks;
    std::vector<Net> nets;
    std::vector<Pad> pads;
    std::vector<Plane> planes;
    std::vector<Keepout> keepouts;
    Wiring wiring;  ///< what the design came with
    std::vector<Graphic> graphics{};
    std::vector<Hole> bare_holes{};  ///< not plated
    Nanometres hole_clearance = 0;   ///< from any hole to the copper of other nets
    Nanometres hole_spacing = 0;     ///< between any two holes
    std::vector<DifferentialPair> pairs{};
    std::vector<LengthGroup> groups{};
    bool via_at_smd = false;
    Nanometres via_spacing = 0;  ///< the least gap between the copper of any two vias, even of one net
    /// New copper lies on multiples of this, so that the file that it is written to holds it exactly.
    Nanometres resolution = 1;
    /// If given, any track or via that meets them is legal, and a class only says which is preferred.
    std::optional<Minimums> minimums{};
    /// New copper stays this far from the edge and from bare holes, even where the rules ask for less.
    Nanometres edge_margin = 0;
    bool needs_overlap = false;  ///< round copper that merely touches is not joined
    /// Lines of the outline that close no ring. `keepouts` cover them.
    std::vector<std::vector<Vec>> loose_edges{};
    /// Only pours keep their clearance from these, such as the frame of a text.
    std::vector<LayerFigure> pour_obstacles{};

    const Rules& rules_of(NetId net) const { return rules[net == no_net ? 0 : nets[index(net)].rules]; }

    /// What a rule between the two nets' classes asks for, or else the larger of what each asks for. With `any_layer`,
    /// the largest on any layer.
    Nanometres clearance(NetId a, Copper a_kind, NetId b, Copper b_kind, int layer = any_layer) const {
        const Rules& first = rules_of(a);
        const Rules& second = rules_of(b);
        if (first.pair_class != 0 || !first.on_layer.empty() || !second.on_layer.empty()) [[unlikely]]
            return special_clearance(first, a_kind, second, b_kind, layer);
        return std::max(first.clearance[index(a_kind)][index(b_kind)], second.clearance[index(a_kind)][index(b_kind)]);
    }

    /// The largest distance that any rule asks of a wire or via.
    Nanometres most_clearance() const;

    Nanometres width(NetId net, int layer) const {
        const Rules& own = rules_of(net);
        return own.on_layer.empty() || layer == any_layer ? own.width : own.on_layer[layer].width;
    }

    Nanometres to_edge(NetId net, Copper kind, int layer) const {
        const Rules& own = rules_of(net);
        return (own.on_layer.empty() || layer == any_layer ? own.to_edge : own.on_layer[layer].to_edge)[index(kind)];
    }

    Nanometres to_keepout(NetId net, Copper kind, int layer) const {
        const Rules& own = rules_of(net);
        return (own.on_layer.empty() || layer == any_layer ? own.to_keepout
                                                           : own.on_layer[layer].to_keepout)[index(kind)];
    }

    /// How narrow a wire may be within `neck_reach` of the pad: the board's least width rule, or the pad's own width.
    /// With `minimums` also the net's clearance, but no less than they allow.
    Nanometres neck_width(const Pad& pad) const;

    /// The slow way of `clearance`.
    Nanometres special_clearance(const Rules& a, Copper a_kind, const Rules& b, Copper b_kind, int layer) const;

    friend bool operator==(const Board&, const Board&) = default;
};

}  // namespace weft::pcb
