#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "model/board/nets.h"

namespace weft::pcb {

struct RuleBook;

/// All copies of a board share its rule book.
struct SharedRuleBook : std::shared_ptr<const RuleBook> {
    friend bool operator==(const SharedRuleBook& a, const SharedRuleBook& b);
};

struct FillMemo;

/// It changes no result.
struct SharedFillMemo : std::shared_ptr<FillMemo> {
    friend bool operator==(const SharedFillMemo& /*a*/, const SharedFillMemo& /*b*/) { return true; }
};

/// Something in a design's files that Weft cannot model.
struct Unmodelled {
    std::string file;
    std::size_t line = 0;
    std::string cause;

    friend bool operator==(const Unmodelled&, const Unmodelled&) = default;
};

/// That wires may run at.
enum class Angles : std::uint8_t { right, half_right, any };

/// A printed board or a package, with real shapes.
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
    std::vector<LengthGroup> skew_groups{};  ///< of custom rules, by lengths as KiCad measures them
    bool via_at_smd = false;
    DearVias allowed_vias{};     ///< beside those that a class lists
    Nanometres via_spacing = 0;  ///< the least gap between the copper of any two vias, even of one net
    /// New copper lies on multiples of this, so that the file that it is written to holds it exactly.
    Nanometres resolution = 1;
    /// If given, any track or via that meets them is legal, and a class only says which is preferred.
    std::optional<Minimums> minimums{};
    /// New copper stays this far from the edge, even where the rules ask for less.
    Nanometres edge_margin = 0;
    /// Lines of the outline that close no ring.
    std::vector<std::vector<Vec>> loose_edges{};
    /// Drawings that copper must avoid as it does the edge, but that are not cut.
    std::vector<Figure> margins{};
    /// Only pours keep their clearance from these, such as the frame of a text.
    std::vector<LayerFigure> pour_obstacles{};
    std::vector<MaskOpening> mask_openings{};
    /// A KiCad board has one, and it alone says what is legal there. `rules` are then what the router aims for.
    SharedRuleBook book{};
    /// The first, if the design has any. No wiring is then known to be legal.
    std::optional<Unmodelled> unmodelled{};
    /// Here y grows upwards. In KiCad it grows downwards, also for a design that was exported from it.
    bool shows_y_negated = false;

    Angles angles = Angles::half_right;
    /// Below 1 where the rules are finer than any printed board's. Tolerances and margins shrink with it.
    double scale = 1;
    /// Its rule book comes from a package's description: a region's rules end at its edge, and only listed vias exist.
    bool is_package = false;
    SharedFillMemo fill_memo{};

    /// For a board that is about to change little by little. Its copies share what it remembers.
    void remember_fills();

    /// A length that suits a printed board, as it suits this one.
    Nanometres scaled(Nanometres length) const {
        return std::max<Nanometres>(static_cast<Nanometres>(static_cast<double>(length) * scale), 1);
    }
    /// By how much a rule may be missed, as files round their coordinates. KiCad has its own for gaps.
    Nanometres tolerance() const { return is_package ? 2 : scale < 1 ? scaled(500) : 2'000; }
    /// Sets `scale` by the rules.
    void find_scale();
    /// Whether a via of this kind may stand on another that may.
    bool stacks(std::uint32_t padstack) const {
        return via_spacing == 0 && (!book || padstacks[padstack].type == ViaType::micro);
    }
    /// The corner of the shortest way that starts along an axis, and has no angle that the board forbids.
    Vec corner_between(Vec from, Vec to) const;

    /// As the user's CAD tool shows it.
    Vec shown(Vec at) const { return {at.x, shows_y_negated ? -at.y : at.y}; }

    int bottom_layer() const { return static_cast<int>(layers.size()) - 1; }
    LayerSet all_layers() const { return ~LayerSet{0} >> (most_layers - layers.size()); }
    LayerSet outer_layers() const { return only_layer(0) | only_layer(bottom_layer()); }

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

    /// The largest distance that a class, a pad or a hole asks of a wire or via.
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
