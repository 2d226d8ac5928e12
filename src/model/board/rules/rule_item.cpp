#include "model/board/rules/rule_item.h"

namespace weft::pcb {

RuleItem RuleItem::of(const Pad& pad) {
    return {.type = pad.is_drawing ? ItemType::graphic : ItemType::pad,
            .kind = pad.kind,
            .net = pad.net,
            .layers = layers_of(pad.figures),
            .origin = pad.origin,
            .at = pad.at,
            .pad = &pad};
}

RuleItem RuleItem::of(const Plane& plane) {
    return {.type = ItemType::zone,
            .net = plane.net,
            .layers = only_layer(plane.area.layer),
            .origin = plane.origin,
            .at = plane.area.figure.rings[0][0],
            .plane = &plane};
}

RuleItem RuleItem::of(const Board& board, const Hole& hole) {
    return {.type = ItemType::pad,
            .kind = Copper::pin,
            .layers = board.all_layers(),
            .origin = hole.origin,
            .at = Segment{hole.from, hole.to}.at(0.5),
            .hole = &hole};
}

RuleItem RuleItem::of(const Board& board, const Graphic& graphic) {
    return {.type = board.book ? (*board.book)[graphic.origin].type : ItemType::graphic,
            .layers = only_layer(graphic.copper.layer),
            .origin = graphic.origin,
            .at = graphic.copper.figure.rings[0][0],
            .graphic = &graphic};
}

RuleItem RuleItem::of(const Board& board, const Via& via) {
    const Padstack& stack = board.padstacks[via.padstack];
    return {.type = ItemType::via,
            .kind = Copper::via,
            .net = via.net,
            .layers = layers_of(stack.figures),
            .origin = via.origin,
            .at = via.at,
            .stack = &stack};
}

RuleItem RuleItem::of(const Board& board, const MaskOpening& opening) {
    return {.type = (*board.book)[opening.origin].type,
            .origin = opening.origin,
            .at = opening.figures[0].rings[0][0],
            .other_layer = opening.layer == 0 ? OtherLayer::front_mask : OtherLayer::back_mask};
}

RuleItem RuleItem::of(const PartRules& part) { return {.type = ItemType::footprint, .origin = part.origin}; }

RuleItem RuleItem::of(const Track& track, std::size_t point) {
    const std::span<const Vec> all = track.points;
    const std::span<const Vec> line = track.is_arc || all.size() == 1 ? all : all.subspan(point, 2);
    return {.net = track.net,
            .layers = only_layer(track.layer),
            .origin = track.origin,
            .at = line.front(),
            .track = &track,
            .line = line};
}

RuleItem RuleItem::planned_track(NetId net, int layer, const std::vector<bool>& areas_in_reach) {
    return {.net = net, .layers = only_layer(layer), .areas_in_reach = &areas_in_reach};
}

RuleItem RuleItem::planned_via(NetId net, const Padstack& stack, const std::vector<bool>& areas_in_reach) {
    return {.type = ItemType::via,
            .kind = Copper::via,
            .net = net,
            .layers = layers_of(stack.figures),
            .stack = &stack,
            .areas_in_reach = &areas_in_reach};
}

bool are_partners(const Board& board, const RuleItem& a, const RuleItem& b) {
    return a.net != no_net && b.net != no_net && !a.is_stranger && !b.is_stranger &&
           (board.nets[index(a.net)].partner == b.net || board.nets[index(b.net)].partner == a.net);
}

std::vector<Figure> RuleItem::figures(int layer) const {
    if (track != nullptr) return {{{{line.begin(), line.end()}}, false, track->width / 2}};
    if (hole != nullptr) return {hole->figure()};
    if (graphic != nullptr) return {graphic->copper.figure};
    if (fill != nullptr) return {*fill};
    if (plane != nullptr) return {plane->area.figure};
    if (pad == nullptr && stack == nullptr) return {};
    std::vector<Figure> found;
    for (const LayerFigure& each : pad != nullptr ? pad->figures : stack->figures)
        if (layer == any_layer || each.layer == layer) found.push_back(each.figure.moved(pad != nullptr ? Vec{} : at));
    return found;
}

}  // namespace weft::pcb
