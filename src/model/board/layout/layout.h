#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "geom/body.h"
#include "model/board/rules/rule_item.h"

namespace weft::pcb {

/// A figure of an item, or a straight piece of a track.
struct Patch {
    std::uint32_t item = 0;
    int layer = 0;
    Body body;
    /// Which of its item's figures it is, or at which point of its track it starts.
    std::uint32_t place = 0;
    /// The land is not made, and the body is the hole.
    bool is_hole = false;
};

/// The hole of a pad or via, or a bare one.
struct Bore {
    std::uint32_t item = 0;
    int top = 0;
    int bottom = 0;
    Body body;

    bool passes(int layer) const { return top <= layer && layer <= bottom; }
    bool is_slot() const { return body.first_edge().from != body.first_edge().to; }
};

/// Everything on a board, found by layer and place. The items are numbered: pads as on the board, planes, keep-outs,
/// graphics, bare holes, mask openings, the board's wiring and last the added wiring. A plane with a `filling` or
/// `contacts` and an opening have no patches.
class Layout {
public:
    Layout(const Board& board, const Wiring& added);

    const Board& board() const { return board_; }
    const Body& area() const { return area_; }
    const std::vector<Item>& items() const { return items_; }
    std::uint32_t size() const { return static_cast<std::uint32_t>(items_.size()); }
    const Track& track(const Item& item) const { return wiring_of(item).tracks[item.index]; }
    const Via& via(const Item& item) const { return wiring_of(item).vias[item.index]; }

    /// `place` is that of one of its patches.
    RuleItem rule_item(const Item& item, std::uint32_t place = 0) const;
    RuleItem rule_item(std::uint32_t item, std::uint32_t place = 0) const { return rule_item(items_[item], place); }
    RuleItem rule_item(const Patch& patch) const { return rule_item(patch.item, patch.place); }

    std::span<const Patch> patches_of(std::uint32_t item) const {
        return {patches_.data() + first_patch_[item], patches_.data() + first_patch_[item + 1]};
    }
    Figure figure_of(const Patch& patch) const;

    void for_each_patch(int layer, const Box& window, const auto& visit) const {
        trees_[layer].for_each(window, [&](std::uint32_t patch) { visit(patches_[patch]); });
    }

    /// Null if the item has no hole.
    const Bore* bore_of(std::uint32_t item) const;
    void for_each_bore(const Box& window, const auto& visit) const {
        bore_tree_.for_each(window, [&](std::uint32_t bore) { visit(bores_[bore]); });
    }

    /// Null unless the item is a pad or via.
    const Lands* lands_of(std::uint32_t item) const;
    /// Whether a backdrill has taken the item's copper on the layer.
    bool is_drilled_away(std::uint32_t item, int layer) const;
    /// Whether a pour may join the item there, which it may not if that would take a land that is not made for it.
    bool is_open_to_pours(std::uint32_t item, int layer) const;
    /// Whether the copper of the two meets, whatever their nets. As to KiCad, a backdrill counts as its via.
    bool joins(const Patch& a, const Patch& b) const;

    /// Optional lands are made for the pours whose outlines they lie in. This takes back those that the fills miss;
    /// `reached` has the layers that they do not miss, by item.
    void keep_poured_lands(const std::vector<LayerSet>& reached);

private:
    const Wiring& wiring_of(const Item& item) const { return item.added ? added_ : board_.wiring; }
    void add(const Item& item, std::span<const LayerFigure> figures, Vec offset = {});
    void add(const Wiring& wiring, bool added);
    /// Of the item that was added last.
    void drill(const Hole& hole, int top, int bottom);
    void index_patches();
    bool lies_in_own_pour(std::uint32_t item, int layer) const;
    bool is_reached(const Patch& land) const;
    void remove_land(Patch& land);
    void remove_unused_lands();

    const Board& board_;
    const Wiring& added_;
    Body area_;
    std::vector<Item> items_;
    std::vector<std::size_t> first_patch_;
    std::vector<Patch> patches_;
    std::vector<BoxTree> trees_;
    std::vector<Bore> bores_;  ///< in the order of their items
    BoxTree bore_tree_;
    std::vector<std::optional<Body>> outlines_;  ///< of the planes, where any land is optional
    std::vector<LayerSet> poured_lands_;         ///< by item, likewise: the optional ones that are made for a pour
};

}  // namespace weft::pcb
