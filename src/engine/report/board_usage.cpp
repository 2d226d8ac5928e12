#include "engine/report/board_usage.h"

#include <fmt/format.h>

#include "io/text/counted.h"
#include "route/board/state/stroke.h"

namespace weft {

SizesUsed sizes_used(const pcb::Board& board, const pcb::Wiring& added) {
    SizesUsed sizes;
    const auto take = [](std::optional<pcb::Nanometres>& least, pcb::Nanometres size) {
        least = std::min(least.value_or(size), size);
    };
    for (const pcb::Track& track : added.tracks) take(sizes.width, track.width);
    for (const pcb::Via& via : added.vias) {
        const pcb::Padstack& stack = board.padstacks[via.padstack];
        take(sizes.via_diameter, 2 * stroke_of(board, via).radius);
        if (stack.drill > 0) take(sizes.via_drill, stack.drill);
        if (stack.type == pcb::ViaType::micro)
            ++sizes.micro_vias;
        else if (stroke_of(board, via).layers != board.all_layers())
            ++sizes.blind_vias;
    }
    return sizes;
}

std::vector<std::string> layer_names(const pcb::Board& board, pcb::LayerSet layers) {
    std::vector<std::string> names;
    pcb::for_each_layer(layers, [&](int layer) { names.push_back(board.layers[layer].name); });
    return names;
}

std::string list_usage(const pcb::Board& board, const pcb::BoardNotes& notes, const SizesUsed& sizes) {
    std::string text;
    if (const pcb::LayerSet whole = notes.planes & ~notes.opened_planes; whole != 0)
        text += fmt::format("planes: {}\n", fmt::join(layer_names(board, whole), ", "));
    if (notes.opened_planes != 0)
        text +=
            fmt::format("planes opened for signals: {}\n", fmt::join(layer_names(board, notes.opened_planes), ", "));
    if (!sizes.width) return text;
    text += fmt::format("least sizes: track {:g} mm", pcb::in_mm(*sizes.width));
    if (sizes.via_diameter) text += fmt::format(", via {:g} mm", pcb::in_mm(*sizes.via_diameter));
    if (sizes.via_drill) text += fmt::format(", drill {:g} mm", pcb::in_mm(*sizes.via_drill));
    if (sizes.blind_vias > 0) text += "; " + counted(sizes.blind_vias, "blind or buried via");
    if (sizes.micro_vias > 0) text += "; " + counted(sizes.micro_vias, "micro via");
    return text + "\n";
}

}  // namespace weft
