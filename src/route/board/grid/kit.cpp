#include "route/board/grid/kit.h"

namespace weft::pcb {
namespace {

// In percent: of each further neck, of each smaller via, and of the vias that cost more to make.
constexpr int neck_surcharge = 70;
constexpr int small_via_surcharge = 35;
constexpr int dear_via_percent = 200;
/// Of a differential pair whose wires go their own ways.
constexpr int uncoupled_percent = 400;
/// The outer wire of a pair stands this much further off at a bend of 45 degrees.
constexpr double mitre = 1.083;

Kit::Wire wire_of(Tiles& tiles, NetId net, const std::vector<Nanometres>& radii, int percent) {
    Kit::Wire wire{.percent = percent};
    for (int layer = 0; layer < std::ssize(radii); ++layer) {
        wire.radii[layer] = radii[layer];
        if (radii[layer] > 0) wire.maps[layer] = tiles.map_for(Stroke::wire({}, {}, radii[layer], layer, net));
    }
    return wire;
}

/// For each span of layers, the first that the class lists and the smallest.
std::vector<Stroke> listed_vias(const Board& board, NetId net) {
    std::vector<Stroke> all;
    for (const std::uint32_t padstack : board.rules_of(net).vias) all.push_back(stroke_of(board, {net, padstack, {}}));
    std::vector<Stroke> chosen;
    for (const Stroke& via : all) {
        const auto is_smaller = [&](const Stroke& other) {
            return other.layers == via.layers && other.radius < via.radius;
        };
        const auto is_as_good = [&](const Stroke& other) {
            return other.layers == via.layers && other.radius <= via.radius;
        };
        const bool is_first = std::ranges::count(chosen, via.layers, &Stroke::layers) == 0;
        if (!std::has_single_bit(via.layers) &&
            (is_first || (std::ranges::none_of(all, is_smaller) && std::ranges::none_of(chosen, is_as_good))))
            chosen.push_back(via);
    }
    return chosen;
}

}  // namespace

Kit kit_of(const Obstacles& obstacles, Tiles& tiles, NetId net) {
    const Board& board = obstacles.board();
    const Rules& rules = board.rules_of(net);
    const auto may_fit = [&](const Stroke& stroke) {
        return obstacles.rules().has_areas() || obstacles.allows_size(stroke);
    };
    Kit kit;
    std::vector<Nanometres> radii;
    for (int layer = 0; layer <= board.bottom_layer(); ++layer) radii.push_back((board.width(net, layer) + 1) / 2);
    kit.wires.push_back(wire_of(tiles, net, radii, 100));
    for (const Nanometres neck : rules.necks) {
        for (int layer = 0; layer <= board.bottom_layer(); ++layer) {
            const Stroke wire = Stroke::wire({}, {}, (neck + 1) / 2, layer, net);
            radii[layer] = wire.radius < kit.wires[0].radii[layer] && may_fit(wire) ? wire.radius : 0;
        }
        kit.wires.push_back(wire_of(tiles, net, radii, kit.wires.back().percent + neck_surcharge));
    }

    std::vector<Stroke> vias = listed_vias(board, net);
    for (const std::uint32_t padstack : rules.spare_vias)
        if (const Stroke via = stroke_of(board, {net, padstack, {}}); may_fit(via)) vias.push_back(via);
    vias.resize(std::min(vias.size(), Kit::most_vias));
    for (const Stroke& via : vias) {
        const ViaType type = board.padstacks[via.padstack].type;
        const bool is_dear = board.book && !board.is_package && type != ViaType::through;
        const auto larger =
            std::ranges::count_if(kit.vias, [&](const Kit::Via& other) { return other.like.layers == via.layers; });
        kit.vias.push_back({via, tiles.map_for(via),
                            is_dear ? dear_via_percent : 100 + small_via_surcharge * static_cast<int>(larger),
                            is_dear ? type : ViaType::through, board.stacks(via.padstack)});
    }
    return kit;
}

Kit widened(const Kit& kit, Tiles& tiles, NetId net, const std::vector<Nanometres>& radii, int narrow_percent) {
    Kit wide = kit;
    ++wide.wide_wires;
    if (wide.wires.size() == Kit::most_wires)
        wide.wires.erase(wide.wires.begin() + static_cast<std::ptrdiff_t>(kit.wide_wires) + 1);
    for (Kit::Wire& wire : wide.wires) wire.percent += narrow_percent - 100;
    wide.wires.insert(wide.wires.begin(), wire_of(tiles, net, radii, 100));
    return wide;
}

Kit kit_of(const Obstacles& obstacles, Tiles& tiles, const DifferentialPair& pair) {
    const Board& board = obstacles.board();
    const auto [net, partner] = pair.nets;
    std::vector<Nanometres> radii;
    for (int layer = 0; layer <= board.bottom_layer(); ++layer) {
        const Nanometres width = std::max(board.width(net, layer), board.width(partner, layer));
        radii.push_back(std::llround(mitre * static_cast<double>(width + pair.gap_on(layer)) / 2) + width / 2 +
                        2 * board.resolution);
    }
    Kit kit = widened(kit_of(obstacles, tiles, net), tiles, net, radii, uncoupled_percent);
    if (kit.vias.empty()) return kit;
    // Two vias side by side, whichever way the pair runs.
    Stroke both = kit.vias[0].like;
    both.radius += both.radius + obstacles.rules().around(both, both) / 2;
    for (Kit::Via& via : kit.vias) via.percent *= 2;
    kit.vias.resize(std::min(kit.vias.size(), Kit::most_vias - 1));
    kit.vias.insert(kit.vias.begin(), {both, tiles.map_for(both)});
    return kit;
}

}  // namespace weft::pcb
