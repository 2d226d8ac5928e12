#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "io/kicad/board/items.h"
#include "io/kicad/board/padstacks.h"

namespace weft::pcb::kicad {
namespace {

/// Each via is compared with all kinds so far.
constexpr std::size_t most_via_kinds = 4096;

std::uint32_t read_padstack(Reading& reading, const Node& via) {
    const bool is_partial = has_flag(via, "blind") || has_flag(via, "buried") || has_flag(via, "micro");
    const LayerSet ends = is_partial ? reading.layers_of(via) : reading.all_layers();
    if (ends == 0) reading.source.fail(via, "a via joins no copper layers of the board");
    const LayerSet span = layers_between(std::countr_zero(ends), static_cast<int>(std::bit_width(ends)) - 1);
    const LayerSet outer = span & reading.board.outer_layers();
    Padstack stack;
    for_each_layer(span, [&](int layer) {
        stack.figures.push_back(
            {layer, Figure::disc({}, reading.size(reading.child(reading.shape_on(via, layer), "size")) / 2)});
    });
    reading.source.count_shape(via, stack.figures.size());
    // KiCad 5 leaves out a drill that is the class's.
    const Node& drill = via.one("drill");
    stack.drill = drill ? std::max<Nanometres>(reading.length(drill), 0) : 0;
    stack.type = has_flag(via, "micro")                  ? ViaType::micro
                 : !is_partial                           ? ViaType::through
                 : has_flag(via, "buried") || outer == 0 ? ViaType::buried
                                                         : ViaType::blind;
    if (stack.drill > 0) stack.lands = read_lands(reading, via, span);
    stack.exposure.sides = outer & ~read_tenting(reading, via, reading.tented_sides);
    return via_padstack(reading.board, std::move(stack), reading.tented_sides);
}

/// Those from the side down to the depth.
LayerSet layers_within(const Reading& reading, Nanometres depth, bool from_top) {
    LayerSet layers = 0;
    for (int layer = 0; layer < std::ssize(reading.layer_depths); ++layer)
        if (const Nanometres down = reading.layer_depths[layer];
            (from_top ? down : reading.layer_depths.back() - down) < depth)
            layers |= only_layer(layer);
    return layers;
}

}  // namespace

Lands read_lands(const Reading& reading, const Node& item, LayerSet span) {
    const LayerSet ends = std::bit_floor(span) | only_layer(std::countr_zero(span));
    Lands lands;
    if (has_flag(item, "remove_unused_layers"))
        lands.optional = has_flag(item, "keep_end_layers") ? span & ~ends : span;
    if (has_flag(item, "start_end_only")) lands.optional = lands.omitted = span & ~ends;
    for (const Node& child : item.children) {
        if (!child.is("backdrill", "tertiary_drill", "front_post_machining", "back_post_machining")) continue;
        const Nanometres size = reading.size_or(child.one("size"), 0);
        LayerSet layers = reading.layers_of(child);
        if (layers != 0)
            layers = layers_between(std::countr_zero(layers), static_cast<int>(std::bit_width(layers)) - 1);
        if (child.tag.ends_with("machining")) {
            // A countersink without a depth goes down to the tip of its cone, which is rarely sharper than 60 degrees.
            const Nanometres depth = reading.size_or(child.one("depth"), 0);
            layers = layers_within(reading, depth == 0 && first_word(child) == "countersink" ? size : depth,
                                   child.tag.starts_with("front"));
        }
        if (size > 0 && (layers & span) != 0)
            lands.backdrills.push_back({size, layers & span, child.tag.ends_with("machining")});
    }
    return lands;
}

LayerSet read_tenting(const Reading& reading, const Node& item, LayerSet otherwise) {
    const Node& tenting = item.one("tenting");
    LayerSet tented = 0;
    for (const auto& [side, layer] : {std::pair{"front", 0}, {"back", reading.board.bottom_layer()}}) {
        const bool follows =
            !tenting || (tenting.words.empty() && (!tenting.one(side) || tenting.setting(side) == "none"));
        if (follows ? has_layer(otherwise, layer) : has_flag(tenting, side)) tented |= only_layer(layer);
    }
    return tented;
}

void read_wiring(Reading& reading, const Node& item) {
    Wiring& wiring = reading.board.wiring;
    const NetId net = reading.net_of(item);
    if (item.is("via")) {
        wiring.vias.push_back({net, read_padstack(reading, item), reading.point(item, "at"), Lock::none,
                               reading.enter(item, ItemType::via, nobody)});
        reading.book.entries.back().keeps_net = has_flag(item, "free");
        if (reading.board.padstacks.size() > most_via_kinds)
            reading.source.fail(item, fmt::format("more than {} kinds of via", most_via_kinds));
        return;
    }
    const LayerSet layers = reading.layers_of(item);
    // KiCad opens a track on a layer without copper, and it takes no part in anything.
    if (const std::string_view name = first_word(item.one("layer"));
        layers == 0 && !name.empty() && !name.ends_with(".Cu") && name.find('.') != std::string_view::npos)
        return;
    if (!std::has_single_bit(layers)) reading.source.fail(item, "a track must lie on one copper layer of the board");
    wiring.tracks.push_back(
        {net, std::countr_zero(layers), reading.size(reading.child(item, "width")),
         item.is("arc") ? read_arc(reading, item) : Line{reading.point(item, "start"), reading.point(item, "end")},
         Lock::none, item.is("arc"), read_exposure(reading, item, item), reading.enter(item, ItemType::track, nobody)});
    wiring.tracks.back().exposure.sides &= layers;
}

}  // namespace weft::pcb::kicad
