#include "model/board/layout/layout.h"

#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <bit>
#include <utility>

namespace weft::pcb {
namespace {

using Kind = Item::Kind;

}  // namespace

Layout::Layout(const Board& board, const Wiring& added)
    : board_(board), added_(added), area_(board.area), trees_(board.layers.size()) {
    for (std::uint32_t k = 0; k < board.pads.size(); ++k) {
        add({Kind::pad, k, false, board.pads[k].net}, board.pads[k].figures);
        if (const std::optional<Hole>& hole = board.pads[k].hole) drill(*hole, 0, board.bottom_layer());
    }
    for (std::uint32_t k = 0; k < board.planes.size(); ++k)
        add({Kind::plane, k, false, board.planes[k].net}, {&board.planes[k].area, board.planes[k].filling ? 0U : 1U});
    for (std::uint32_t k = 0; k < board.keepouts.size(); ++k)
        add({Kind::keepout, k, false, no_net}, {&board.keepouts[k].area, 1});
    for (std::uint32_t k = 0; k < board.graphics.size(); ++k)
        add({Kind::graphic, k, false, no_net}, {&board.graphics[k].copper, 1});
    for (std::uint32_t k = 0; k < board.bare_holes.size(); ++k) {
        add({Kind::hole, k, false, no_net}, {});
        drill(board.bare_holes[k], 0, board.bottom_layer());
    }
    for (std::uint32_t k = 0; k < board.mask_openings.size(); ++k) add({Kind::opening, k, false, no_net}, {});
    add(board.wiring, false);
    add(added, true);
    first_patch_.push_back(patches_.size());

    std::vector<BoxTree::Entry> holes;
    holes.reserve(bores_.size());
    for (std::uint32_t k = 0; k < bores_.size(); ++k) holes.push_back({bores_[k].body.box(), k});
    bore_tree_ = BoxTree(std::move(holes));
    index_patches();
    remove_unused_lands();
}

void Layout::index_patches() {
    for (Patch& patch : patches_)
        if (const Lands* lands = lands_of(patch.item))
            for (const Backdrill& backdrill : lands->backdrills)
                if (has_layer(backdrill.layers, patch.layer)) {
                    patch.body = Body(bore_of(patch.item)->body.first_edge(), backdrill.diameter / 2);
                    patch.is_hole = true;
                }
    std::vector<std::vector<BoxTree::Entry>> entries(trees_.size());
    for (std::uint32_t k = 0; k < patches_.size(); ++k)
        entries[patches_[k].layer].push_back({patches_[k].body.box(), k});
    tbb::parallel_for(std::size_t{0}, trees_.size(),
                      [&](std::size_t layer) { trees_[layer] = BoxTree(std::move(entries[layer])); });
}

/// KiCad decides this from the outlines, before it fills them.
bool Layout::lies_in_own_pour(std::uint32_t item, int layer) const {
    const Body& hole = bore_of(item)->body;
    const Vec centre = hole.first_edge().at(0.5);
    const Body probe({centre, centre}, 0);
    bool is_barred = false;
    for_each_patch(layer, probe.box(), [&](const Patch& patch) {
        const Item& other = items_[patch.item];
        is_barred |=
            other.kind == Kind::keepout && board_.keepouts[other.index].bars_pours && patch.body.encloses(centre);
    });
    std::pair<int, bool> highest{-1, false};
    for (std::size_t k = 0; k < outlines_.size() && !is_barred; ++k)
        if (const Plane& plane = board_.planes[k];
            plane.area.layer == layer && outlines_[k] &&
            outlines_[k]->cores_within(probe, items_[item].kind == Kind::via ? hole.radius() : 0))
            highest = std::max(highest, {plane.filling->priority, plane.net == items_[item].net});
    return highest.second;
}

void Layout::remove_unused_lands() {
    std::vector<Patch*> doubtful;
    for (Patch& patch : patches_)
        if (const Lands* lands = lands_of(patch.item);
            lands != nullptr && !patch.is_hole && has_layer(lands->optional | lands->omitted, patch.layer))
            doubtful.push_back(&patch);
    if (doubtful.empty()) return;
    for (const Plane& plane : board_.planes)
        outlines_.push_back(plane.filling ? std::optional(Body(plane.area.figure)) : std::nullopt);
    poured_lands_.resize(items_.size());
    for (Patch* patch : doubtful) {
        const bool is_omitted = has_layer(lands_of(patch->item)->omitted, patch->layer);
        if (!is_omitted && lies_in_own_pour(patch->item, patch->layer))
            poured_lands_[patch->item] |= only_layer(patch->layer);
        else if (is_omitted || !is_reached(*patch))
            remove_land(*patch);
    }
}

bool Layout::is_reached(const Patch& land) const {
    const NetId net = items_[land.item].net;
    bool found = false;
    for_each_patch(land.layer, land.body.box(), [&](const Patch& other) {
        found =
            found || (other.item != land.item && items_[other.item].net == net && net != no_net && joins(land, other));
    });
    return found;
}

void Layout::remove_land(Patch& land) {
    const Body& hole = bore_of(land.item)->body;
    land.body = Body(hole.first_edge(), hole.radius());
    land.is_hole = true;
}

void Layout::keep_poured_lands(const std::vector<LayerSet>& reached) {
    for (std::uint32_t item = 0; item < poured_lands_.size(); ++item) {
        const LayerSet missed = poured_lands_[item] & ~reached[item];
        poured_lands_[item] &= ~missed;
        for (std::size_t k = first_patch_[item]; k < first_patch_[item + 1]; ++k)
            if (has_layer(missed, patches_[k].layer) && !is_reached(patches_[k])) remove_land(patches_[k]);
    }
}

const Lands* Layout::lands_of(std::uint32_t item) const {
    const Item& own = items_[item];
    if (own.kind == Kind::pad) return &board_.pads[own.index].lands;
    return own.kind == Kind::via ? &board_.padstacks[via(own).padstack].lands : nullptr;
}

bool Layout::is_drilled_away(std::uint32_t item, int layer) const {
    const Lands* lands = lands_of(item);
    return lands != nullptr &&
           std::ranges::any_of(lands->backdrills, [&](const Backdrill& each) { return has_layer(each.layers, layer); });
}

bool Layout::is_open_to_pours(std::uint32_t item, int layer) const {
    const Lands* lands = lands_of(item);
    if (lands == nullptr) return true;
    return !is_drilled_away(item, layer) &&
           (!has_layer(lands->optional | lands->omitted, layer) || has_layer(poured_lands_[item], layer));
}

bool Layout::joins(const Patch& a, const Patch& b) const {
    // What only reaches a land that is optional does not have it made.
    const auto reached = [&](const Patch& patch) -> const Body& {
        const Lands* lands = lands_of(patch.item);
        return lands != nullptr && has_layer(lands->optional, patch.layer) && !patch.is_hole ? bore_of(patch.item)->body
                                                                                             : patch.body;
    };
    const auto radius = [&](const Patch& patch, const Patch& other) {
        const Item& item = items_[patch.item];
        const bool is_ring = item.kind == Kind::pad && board_.pads[item.index].joins_by_outline &&
                             items_[other.item].kind == Kind::track && patch.body.is_loop();
        // KiCad overlooks an arc of which only the round end reaches into a pad with corners.
        const Item& second = items_[other.item];
        const bool is_arc =
            item.kind == Kind::track && track(item).is_arc && second.kind == Kind::pad && other.body.radius() == 0;
        return is_ring || is_arc ? 0 : reached(patch).radius();
    };
    // KiCad looks for what a backdrill touches only within the bounds of the land.
    const auto is_sought = [&](const Patch& patch, const Patch& other) {
        return !patch.is_hole || !is_drilled_away(patch.item, patch.layer) ||
               std::ranges::any_of(rule_item(patch.item).figures(patch.layer),
                                   [&](const Figure& land) { return land.box().meets(other.body.box()); });
    };
    if (!is_sought(a, b) || !is_sought(b, a)) return false;
    const Nanometres reach = radius(a, b) + radius(b, a) + (board_.book ? -1 : board_.tolerance());
    return reached(a).cores_within(reached(b), std::max<Nanometres>(reach, 0));
}

RuleItem Layout::rule_item(const Item& item, std::uint32_t place) const {
    switch (item.kind) {
        case Kind::pad:
            return RuleItem::of(board_.pads[item.index]);
        case Kind::plane:
            return RuleItem::of(board_.planes[item.index]);
        case Kind::track:
            return RuleItem::of(track(item), place);
        case Kind::via:
            return RuleItem::of(board_, via(item));
        case Kind::graphic:
            return RuleItem::of(board_, board_.graphics[item.index]);
        case Kind::hole:
            return RuleItem::of(board_, board_.bare_holes[item.index]);
        case Kind::opening:
            return RuleItem::of(board_, board_.mask_openings[item.index]);
        case Kind::keepout:
            break;
    }
    return {ItemType::zone};
}

Figure Layout::figure_of(const Patch& patch) const {
    const Item& item = items_[patch.item];
    if (!patch.is_hole) {
        if (item.kind == Kind::pad) return board_.pads[item.index].figures[patch.place].figure;
        if (item.kind == Kind::plane) return board_.planes[item.index].area.figure;
        if (item.kind == Kind::keepout) return board_.keepouts[item.index].area.figure;
        if (item.kind == Kind::graphic) return board_.graphics[item.index].copper.figure;
        if (item.kind == Kind::via)
            return board_.padstacks[via(item).padstack].figures[patch.place].figure.moved(via(item).at);
    }
    return Figure::line(patch.body.first_edge().from, patch.body.first_edge().to, patch.body.radius());
}

const Bore* Layout::bore_of(std::uint32_t item) const {
    const auto found =
        std::partition_point(bores_.begin(), bores_.end(), [&](const Bore& bore) { return bore.item < item; });
    return found != bores_.end() && found->item == item ? &*found : nullptr;
}

void Layout::drill(const Hole& hole, int top, int bottom) {
    bores_.push_back({size() - 1, top, bottom, Body({hole.from, hole.to}, hole.diameter / 2)});
}

void Layout::add(const Item& item, std::span<const LayerFigure> figures, Vec offset) {
    first_patch_.push_back(patches_.size());
    for (std::uint32_t k = 0; k < figures.size(); ++k)
        patches_.push_back({size(), figures[k].layer, Body(figures[k].figure, offset), k});
    items_.push_back(item);
}

void Layout::add(const Wiring& wiring, bool added) {
    for (std::uint32_t k = 0; k < wiring.tracks.size(); ++k) {
        const Track& each = wiring.tracks[k];
        first_patch_.push_back(patches_.size());
        std::uint32_t point = 0;
        for (const Segment& segment : segments_through(each.points))
            patches_.push_back({size(), each.layer, Body(segment, each.width / 2), point++});
        items_.push_back({Kind::track, k, added, each.net});
    }
    for (std::uint32_t k = 0; k < wiring.vias.size(); ++k) {
        const Via& each = wiring.vias[k];
        const Padstack& stack = board_.padstacks[each.padstack];
        add({Kind::via, k, added, each.net}, stack.figures, each.at);
        if (const LayerSet layers = layers_of(stack.figures); stack.drill > 0)
            drill({each.at, each.at, stack.drill}, std::countr_zero(layers),
                  static_cast<int>(std::bit_width(layers)) - 1);
    }
}

}  // namespace weft::pcb
