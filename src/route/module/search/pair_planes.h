#pragma once

#include <array>

#include "kernels/arrays/bit_plane.h"
#include "model/module/wiring.h"
#include "route/module/state/path.h"

namespace weft {

/// What is taken on one plane pair, as bits. Both arrays are indexed by axis, and their rows run along that axis.
struct PairPlanes {
    PairPlanes(const SiteGrid& site_grid, int pair_number)
        : grid(site_grid),
          pair(pair_number),
          cells{BitPlane(grid.sites(1), grid.sites(0)), BitPlane(grid.sites(0), grid.sites(1))},
          sites{BitPlane(grid.sites(1), grid.sites(0)), BitPlane(grid.sites(0), grid.sites(1))} {}

    int layer(int axis) const { return 2 * pair + axis; }
    bool holds_layer(int layer) const { return layer / 2 == pair; }

    bool site_taken(Spot spot) const { return sites[0].row(spot.j).test(spot.i); }
    void mark_site(Spot spot, bool taken) {
        sites[0].row(spot.j).fill(spot.i, spot.i, taken);
        sites[1].row(spot.i).fill(spot.j, spot.j, taken);
    }

    bool cells_taken(const Run& run) const {
        return run.uses_channel() && cells[run.axis()].row(run.channel).any(run.first_cell(), run.last_cell());
    }
    void mark_cells(const Run& run, bool taken) {
        if (run.uses_channel()) cells[run.axis()].row(run.channel).fill(run.first_cell(), run.last_cell(), taken);
    }

    /// A point of a channel is free with its cell, and a gap always: a wire that takes a foreign gap gives it up again
    /// when it becomes runs.
    bool is_free(Point point) const {
        if (point.x < 0 || point.y < 0 || point.x >= grid.points(0) || point.y >= grid.points(1)) return false;
        const int axis = point.z & 1;
        const int along = axis == 0 ? point.x : point.y;
        const int across = axis == 0 ? point.y : point.x;
        if (across % 2 == 1) return !cells[axis].row(across / 2).test(std::max(0, along - 1) / 2);
        return along % 2 == 1 || !site_taken(Spot::of({point.x, point.y}));
    }

    SiteGrid grid;
    int pair;
    std::array<BitPlane, 2> cells;  ///< a row per channel
    std::array<BitPlane, 2> sites;  ///< the same sites twice: a via needs both layers
};

}  // namespace weft
