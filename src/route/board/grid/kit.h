#pragma once

#include <vector>

#include "route/board/grid/tiles.h"

namespace weft::pcb {

/// The sizes that a search may draw with, the preferred ones first, each with its map and its cost in percent.
struct Kit {
    struct Wire {
        std::array<Nanometres, most_layers> radii{};  ///< 0 on a layer where it has no use
        std::array<MapId, most_layers> maps{};
        int percent = 100;
    };
    struct Via {
        Stroke like;
        MapId map = 0;
        int percent = 100;
        ViaType type = ViaType::through;  ///< as far as it costs more
        bool stacks = false;              ///< on another that does
    };

    static constexpr std::size_t most_wires = 4;
    static constexpr std::size_t most_vias = 32;

    std::vector<Wire> wires;
    std::vector<Via> vias;
    /// So many of its first wires are wider than its net's: they keep room for meanders, or stand for a differential
    /// pair.
    std::size_t wide_wires = 0;
};

Kit kit_of(const Obstacles& obstacles, Tiles& tiles, NetId net);

/// The net's kit with a wider wire, and perhaps a wider via, in front. `radii` are by layer.
Kit widened(const Kit& kit, Tiles& tiles, NetId net, const std::vector<Nanometres>& radii, int narrow_percent);
/// The same for the line between the two wires of a differential pair.
Kit kit_of(const Obstacles& obstacles, Tiles& tiles, const DifferentialPair& pair);

}  // namespace weft::pcb
