#include "io/kicad/board/padstacks.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "io/kicad/kicad.h"

namespace weft::pcb {
namespace kicad {

Padstack plain_via(const Board& board, int top, int bottom, Nanometres diameter, Nanometres drill,
                   LayerSet tented_sides) {
    Padstack stack;
    for (int layer = top; layer <= bottom; ++layer)
        stack.figures.push_back({layer, Figure::disc({}, (diameter + 1) / 2)});
    stack.drill = drill;
    const LayerSet span = layers_between(top, bottom);
    stack.type = span == board.all_layers()           ? ViaType::through
                 : (span & board.outer_layers()) != 0 ? ViaType::blind
                                                      : ViaType::buried;
    stack.exposure.sides = span & board.outer_layers() & ~tented_sides;
    return stack;
}

std::uint32_t via_padstack(Board& board, Padstack stack, LayerSet tented_sides) {
    for (std::uint32_t k = 0; k < board.padstacks.size(); ++k) {
        const Padstack& known = board.padstacks[k];
        if (known.drill == stack.drill && known.figures == stack.figures && known.type == stack.type &&
            known.lands == stack.lands && known.exposure == stack.exposure)
            return k;
    }
    const std::vector<LayerFigure>& discs = stack.figures;
    const auto micrometres = [](Nanometres length) { return static_cast<double>(length) / 1000; };
    const bool is_even = std::all_of(discs.begin(), discs.end(),
                                     [&](const LayerFigure& disc) { return disc.figure == discs[0].figure; });
    stack.name = fmt::format("Via[{}-{}]", discs.front().layer, discs.back().layer);
    for (std::size_t k = 0; k < (is_even ? 1 : discs.size()); ++k)
        stack.name += fmt::format("_{}", micrometres(2 * discs[k].figure.radius));
    stack.name += fmt::format(":{}_um", micrometres(stack.drill));
    // A store finds its vias by name, so the name of sizes alone is kept for the plain via.
    const Padstack plain = plain_via(board, discs.front().layer, discs.back().layer, 0, 0, tented_sides);
    if (stack.lands != plain.lands || stack.exposure != plain.exposure)
        stack.name += fmt::format("#{}", board.padstacks.size());
    else if (stack.type != plain.type)
        stack.name += fmt::format("#type{}", index(stack.type));
    board.padstacks.push_back(std::move(stack));
    return static_cast<std::uint32_t>(board.padstacks.size() - 1);
}

}  // namespace kicad

std::optional<std::uint32_t> kicad_via_named(Design& design, std::string_view name) {
    constexpr double most_micrometres = 1e6;
    int top = 0;
    int bottom = 0;
    double diameter = 0;
    double drill = 0;
    if (!name.ends_with("_um") ||
        std::sscanf(std::string(name).c_str(), "Via[%2d-%2d]_%lf:%lf", &top, &bottom, &diameter, &drill) != 4 ||
        top < 0 || top > bottom || bottom > design.board.bottom_layer() ||
        !(diameter >= 0 && diameter < most_micrometres) || !(drill >= 0 && drill < most_micrometres))
        return std::nullopt;
    const LayerSet tented = design.dialect.tented_sides;
    return kicad::via_padstack(
        design.board,
        kicad::plain_via(design.board, top, bottom, std::llround(diameter * 1000), std::llround(drill * 1000), tented),
        tented);
}

}  // namespace weft::pcb
