#include "engine/routing/one_layer.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/error.h"
#include "io/text/counted.h"

namespace weft {

int choose_layer(const pcb::Board& board, const std::string& name) {
    if (name.empty()) {
        const auto claim = [&](int layer) {
            const auto is_open = [&](const pcb::Net& net) { return (net.wire_layers >> layer & 1U) != 0; };
            const auto needs_it = [&](const pcb::Pad& pad) {
                return pad.net != pcb::no_net && pad.kind == pcb::Copper::smd && pad.figures[0].layer == layer;
            };
            return std::pair(std::ranges::any_of(board.nets, is_open), std::ranges::count_if(board.pads, needs_it));
        };
        const int back = static_cast<int>(board.layers.size()) - 1;
        return claim(0) > claim(back) ? 0 : back;
    }
    std::vector<std::string> names;
    for (const pcb::Layer& layer : board.layers) {
        if (layer.name == name) return static_cast<int>(names.size());
        names.push_back(layer.name);
    }
    throw InputError("--layer",
                     fmt::format("unknown copper layer {}: expected {}", in_quotes(name), fmt::join(names, ", ")));
}

pcb::Board on_one_layer(pcb::Board board, int layer, std::vector<std::string>& warnings) {
    for (pcb::Net& net : board.nets) net.wire_layers &= pcb::LayerSet{1} << layer;
    for (pcb::Rules& rules : board.rules) rules.vias = rules.spare_vias = {};
    board.layers[layer].role = pcb::LayerRole::signal;
    const auto tracks = std::erase_if(board.wiring.tracks, [&](const pcb::Track& it) { return it.layer != layer; });
    const auto pours = std::erase_if(board.planes, [&](const pcb::Plane& it) { return it.area.layer != layer; });
    if (tracks + pours > 0)
        warnings.push_back(fmt::format("the design has {} and {} off {}: they stay in it, but count as joining nothing",
                                       counted(tracks, "track"), counted(pours, "pour"), board.layers[layer].name));
    // Every track lies in such a pour and may cut it.
    if (std::erase_if(board.planes, [](const pcb::Plane& it) { return !it.filling || it.filling->is_assumed; }) > 0)
        warnings.emplace_back("the design does not say how its planes are filled, so their nets get tracks too");
    return board;
}

}  // namespace weft
