#pragma once

#include <functional>
#include <span>

#include "geom/body.h"
#include "model/board/board.h"
#include "model/board/rules/rule_book.h"

namespace weft::pcb {

/// An answer about copper that may not have been drawn yet.
enum class Truth : std::uint8_t { no, maybe, yes };

/// An item as the rules see it. It points into the board.
struct RuleItem {
    ItemType type = ItemType::track;
    Copper kind = Copper::wire;
    NetId net = no_net;
    LayerSet layers = 0;
    Origin origin{};
    Vec at{};
    const Pad* pad = nullptr;
    const Hole* hole = nullptr;  ///< an unplated one
    const Padstack* stack = nullptr;
    const Plane* plane = nullptr;
    const Graphic* graphic = nullptr;
    const Track* track = nullptr;
    std::span<const Vec> line{};   ///< the straight piece or arc of the track that is meant
    const Figure* fill = nullptr;  ///< of a pour, which lies in no area before it is filled
    std::optional<OtherLayer> other_layer{};

    /// Copper that is still to be drawn has no shape, and may or may not reach these of `RuleBook::areas`.
    const std::vector<bool>* areas_in_reach = nullptr;
    std::uint32_t area_entered = nobody;  ///< one that it is known to reach
    /// It stands for any net like its own, and so is neither the other item's net nor its partner.
    bool is_stranger = false;
    /// Whether the item with this `number` lies on a way between the pads that a term names; `maybe` without it.
    const std::function<bool(const Term&, std::uint32_t)>* is_between = nullptr;
    std::uint32_t number = 0;

    static RuleItem of(const Pad& pad);
    static RuleItem of(const Plane& plane);
    static RuleItem of(const Board& board, const Hole& hole);
    static RuleItem of(const Board& board, const Graphic& graphic);
    static RuleItem of(const Board& board, const Via& via);
    static RuleItem of(const Board& board, const MaskOpening& opening);
    static RuleItem of(const PartRules& part);
    /// The straight piece that starts at this point of the track, or all of an arc.
    static RuleItem of(const Track& track, std::size_t point);
    static RuleItem planned_track(NetId net, int layer, const std::vector<bool>& areas_in_reach);
    static RuleItem planned_via(NetId net, const Padstack& stack, const std::vector<bool>& areas_in_reach);
    static RuleItem edge(OtherLayer layer) { return {.type = ItemType::graphic, .other_layer = layer}; }

    bool is_planned() const { return areas_in_reach != nullptr; }
    bool has_net() const { return layers != 0 && type != ItemType::text && type < ItemType::barcode; }

    /// Its copper on a layer, or on all.
    std::vector<Figure> figures(int layer) const;
};

/// Whether their nets are a differential pair by name.
bool are_partners(const Board& board, const RuleItem& a, const RuleItem& b);

}  // namespace weft::pcb
