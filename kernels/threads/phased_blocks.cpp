#include "kernels/threads/phased_blocks.h"

#include <algorithm>
#include <limits>
#include <span>
#include <tuple>

#include "kernels/threads/parallel.h"

namespace weft {
namespace {

using Axis = std::int32_t PlanePoint::*;

constexpr std::size_t tiles_per_square = 4;

/// The points are a k-d tree in one array: each round of cuts doubles the number of equal tiles.
std::span<Located> tile_of(std::span<Located> points, std::size_t tile, std::size_t tiles) {
    const std::size_t begin = points.size() * tile / tiles;
    return points.subspan(begin, points.size() * (tile + 1) / tiles - begin);
}

void halve_tiles(std::span<Located> points, std::size_t tiles, Axis axis) {
    for_each_task(tiles, [&](std::size_t tile) {
        const std::span<Located> whole = tile_of(points, tile, tiles);
        const auto middle = whole.begin() + std::ssize(tile_of(points, 2 * tile, 2 * tiles));
        std::nth_element(whole.begin(), middle, whole.end(), [axis](const Located& left, const Located& right) {
            return std::tie(left.point.*axis, left.id) < std::tie(right.point.*axis, right.id);
        });
    });
}

std::int64_t extent(std::span<const Located> points, Axis axis) {
    std::int32_t low = std::numeric_limits<std::int32_t>::max();
    std::int32_t high = std::numeric_limits<std::int32_t>::min();
    for (const Located& located : points) {
        low = std::min(low, located.point.*axis);
        high = std::max(high, located.point.*axis);
    }
    return std::int64_t{high} - low;
}

}  // namespace

std::vector<Phase> deal_into_phases(std::vector<Located> points, std::size_t block_size) {
    std::int64_t width = extent(points, &PlanePoint::x);
    std::int64_t height = extent(points, &PlanePoint::y);
    std::size_t tiles = 1;
    for (; tiles < tiles_per_square || tiles * block_size < points.size(); tiles *= 2) {
        const bool wide = width >= height;
        halve_tiles(points, tiles, wide ? &PlanePoint::x : &PlanePoint::y);
        (wide ? width : height) /= 2;
    }

    std::vector<Phase> phases(tiles_per_square, Phase(tiles / tiles_per_square));
    for_each_task(tiles, [&](std::size_t tile) {
        Block& block = phases[tile % tiles_per_square][tile / tiles_per_square];
        for (const Located& located : tile_of(points, tile, tiles)) block.push_back(located.id);
        std::sort(block.begin(), block.end());
    });
    return phases;
}

}  // namespace weft
