#include "route/module/stack/corridor_plan.h"

#include <algorithm>
#include <limits>

#include "kernels/arrays/bucket_queue.h"

namespace weft {
namespace {

/// Smaller tiles follow congestion more closely; their number a side bounds the cost of a plan.
constexpr int least_tile_side = 16;
constexpr int most_tiles_a_side = 128;
/// Tiles beyond the pins' box that a corridor may use.
constexpr int corridor_margin = 3;
/// A step through an empty tile, what a full one adds, and a turn.
constexpr int empty_step_cost = 8;
constexpr int full_step_cost = 32;
constexpr int turn_cost = 4;
/// Sites between waypoints on a straight. Each waypoint costs a via until the wire is polished.
constexpr int longest_leg = 512;

}  // namespace

TileLoads::TileLoads(const SiteGrid& grid, int pairs)
    : grid_(grid),
      pairs_(pairs),
      side_(std::max(least_tile_side, std::max(grid.sites(0), grid.sites(1)) / most_tiles_a_side)),
      tiles_{{0, 0}, tile_of({grid.sites(0) - 1, grid.sites(1) - 1})},
      cells_used_(tiles_.area() * 2 * pairs) {}

void TileLoads::add(const Path& path) {
    for (const Run& run : path) {
        for (int along = run.low(); run.uses_channel() && along < run.high();) {
            const int end = std::min(run.high(), (along / side_ + 1) * side_);
            cells_used_[place(run.layer, tile_of(Spot::at(run.axis(), along, run.channel)))] += end - along;
            along = end;
        }
    }
}

void TileLoads::add(const Corridor& corridor, int wires) {
    for (std::size_t k = 1; k < corridor.tiles.size(); ++k) {
        const int axis = corridor.tiles[k].i == corridor.tiles[k - 1].i ? 1 : 0;
        cells_used_[place(2 * corridor.pair + axis, corridor.tiles[k])] += wires * side_;
    }
}

int TileLoads::step_cost(int layer, Spot tile) const {
    const std::int64_t sixteenths = std::min(32, 16 * cells_used_[place(layer, tile)] / (side_ * side_));
    return empty_step_cost + static_cast<int>(full_step_cost * sixteenths * sixteenths * sixteenths * sixteenths >> 16);
}

Corridor TileLoads::plan(Spot from, Spot to) const {
    struct Step {
        Spot tile;
        int layer = 0;
        int cost = 0;
        int parent = -1;
    };
    const Spot goal = tile_of(to);
    const SpotBox window =
        SiteGrid(2 * tiles_.side(0), 2 * tiles_.side(1)).grown(SpotBox::around(tile_of(from), goal), corridor_margin);
    std::vector<bool> reached(window.area() * 2 * pairs_);
    std::vector<Step> settled;
    BucketQueue<Step> queue;
    const auto offer = [&](const Step& step) {
        queue.push(step.cost + empty_step_cost * distance(step.tile, goal) / 2, step);
    };
    for (int layer = 2 * pairs_ - 1; layer >= 0; --layer) offer({tile_of(from), layer});

    while (settled.empty() || settled.back().tile != goal) {
        const Step step = queue.pop();
        auto seen = reached[(static_cast<std::size_t>(step.layer) * window.side(1) + step.tile.j - window.low.j) *
                                window.side(0) +
                            step.tile.i - window.low.i];
        if (seen) continue;
        seen = true;
        const auto number = static_cast<int>(settled.size());
        settled.push_back(step);
        offer({step.tile, step.layer ^ 1, step.cost + turn_cost, number});
        const int axis = step.layer & 1;
        for (const int move : {-1, 1})
            if (const Spot next = Spot::at(axis, step.tile.along(axis) + move, step.tile.across(axis));
                window.holds(next))
                offer({next, step.layer, step.cost + step_cost(step.layer, next), number});
    }

    Corridor corridor{settled.back().layer / 2, {}};
    for (auto k = static_cast<int>(settled.size()) - 1; k >= 0; k = settled[k].parent)
        if (corridor.tiles.empty() || corridor.tiles.back() != settled[k].tile)
            corridor.tiles.push_back(settled[k].tile);
    std::reverse(corridor.tiles.begin(), corridor.tiles.end());
    return corridor;
}

std::vector<SpotBox> TileLoads::waypoints(const Corridor& corridor) const {
    std::vector<SpotBox> boxes;
    const std::vector<Spot>& tiles = corridor.tiles;
    for (std::size_t k = 1, last = 0; k + 1 < tiles.size(); ++k) {
        const bool turns = tiles[k - 1].i != tiles[k + 1].i && tiles[k - 1].j != tiles[k + 1].j;
        if (!turns && static_cast<int>(k - last) * side_ < longest_leg) continue;
        last = k;
        const Spot low{tiles[k].i * side_, tiles[k].j * side_};
        boxes.push_back(grid_.grown({low, {low.i + side_ - 1, low.j + side_ - 1}}, 0));
    }
    return boxes;
}

}  // namespace weft
