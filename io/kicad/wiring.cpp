#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "io/kicad/items.h"

namespace weft::pcb::kicad {
namespace {

/// Each via is compared with all kinds so far.
constexpr std::size_t most_via_kinds = 4096;

std::uint32_t read_padstack(Reading& reading, const Node& via) {
    const bool is_partial = has_flag(via, "blind") || has_flag(via, "buried") || has_flag(via, "micro");
    const LayerSet ends = is_partial ? reading.layers_of(via) : reading.all_layers();
    if (ends == 0) reading.source.fail(via, "a via joins no copper layers of the board");
    std::vector<LayerFigure> discs;
    for (int layer = std::countr_zero(ends); layer < most_layers - std::countl_zero(ends); ++layer)
        discs.push_back(
            {layer, Figure::disc({}, reading.size(reading.child(reading.shape_on(via, layer), "size")) / 2)});
    reading.source.count_shape(via, discs.size());
    // KiCad 5 leaves out a drill that is the class's.
    const Node& drill = via.one("drill");
    return via_padstack(reading.board, discs, drill ? std::max<Nanometres>(reading.length(drill), 0) : 0);
}

}  // namespace

std::uint32_t via_padstack(Board& board, const std::vector<LayerFigure>& discs, Nanometres drill) {
    for (std::uint32_t k = 0; k < board.padstacks.size(); ++k)
        if (board.padstacks[k].drill == drill && board.padstacks[k].figures == discs) return k;
    const auto micrometres = [](Nanometres length) { return static_cast<double>(length) / 1000; };
    const bool is_even = std::all_of(discs.begin(), discs.end(),
                                     [&](const LayerFigure& disc) { return disc.figure == discs[0].figure; });
    std::string name = fmt::format("Via[{}-{}]", discs.front().layer, discs.back().layer);
    for (std::size_t k = 0; k < (is_even ? 1 : discs.size()); ++k)
        name += fmt::format("_{}", micrometres(2 * discs[k].figure.radius));
    board.padstacks.push_back({fmt::format("{}:{}_um", name, micrometres(drill)), discs, true, drill});
    return static_cast<std::uint32_t>(board.padstacks.size() - 1);
}

void read_wiring(Reading& reading, const Node& item) {
    Wiring& wiring = reading.board.wiring;
    const NetId net = reading.net_of(item);
    const Lock lock = is_locked(item) ? Lock::protect : Lock::none;
    if (item.is("via")) {
        wiring.vias.push_back({net, read_padstack(reading, item), reading.point(item, "at"), lock});
        if (reading.board.padstacks.size() > most_via_kinds)
            reading.source.fail(item, fmt::format("more than {} kinds of via", most_via_kinds));
        return;
    }
    const LayerSet layers = reading.layers_of(item);
    if (!std::has_single_bit(layers)) reading.source.fail(item, "a track must lie on one copper layer of the board");
    wiring.tracks.push_back(
        {net, std::countr_zero(layers), reading.size(reading.child(item, "width")),
         item.is("arc") ? read_arc(reading, item) : Line{reading.point(item, "start"), reading.point(item, "end")},
         lock});
}

}  // namespace weft::pcb::kicad
