#pragma once

#include <cstdint>
#include <vector>

#include "route/module/state/path.h"

namespace weft {

/// Where a long connection should go: on which pair, and near which places between its pins.
struct Corridor {
    int pair = 0;
    std::vector<Spot> tiles;  ///< from pin to pin, each beside the one before
};

/// How full each layer is, on tiles, and the corridors that this suggests.
class TileLoads {
public:
    TileLoads(const SiteGrid& grid, int pairs);

    void add(const Path& path);
    void add(const Corridor& corridor, int wires);

    /// The cheapest way on any pair, where a step costs more the fuller its tile is.
    Corridor plan(Spot from, Spot to) const;

    /// The tiles at which a corridor turns, and enough others that none is far from the next, as boxes of sites.
    std::vector<SpotBox> waypoints(const Corridor& corridor) const;

private:
    Spot tile_of(Spot spot) const { return {spot.i / side_, spot.j / side_}; }
    std::size_t place(int layer, Spot tile) const {
        return (static_cast<std::size_t>(layer) * tiles_.side(1) + tile.j) * tiles_.side(0) + tile.i;
    }
    int step_cost(int layer, Spot tile) const;

    SiteGrid grid_;
    int pairs_;
    int side_;  ///< of a tile, in sites
    SpotBox tiles_;
    std::vector<std::int32_t> cells_used_;
};

}  // namespace weft
