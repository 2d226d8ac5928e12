#include "kernels/graphs/via_assignment.h"

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <numeric>
#include <tuple>

namespace weft {
namespace {

/// Lines beyond a link's rectangle that it may use: links assigned against length.
constexpr std::int32_t widest_detour = 4;

using Way = std::vector<GridPoint>;

class Assigner {
public:
    explicit Assigner(ViaGrid grid) : grid_(std::move(grid)) { load_.fill(std::vector<int>(grid_.is_free.size())); }

    Way assign(GridPoint from, GridPoint to) {
        Way best;
        std::tuple<std::int32_t, std::size_t, int> least{widest_detour + 1, 0, 0};
        for (const int axis : {0, 1}) {
            const auto [low, high] = std::minmax(from[axis], to[axis]);
            for (std::int32_t line = std::max(0, low - widest_detour);
                 line <= std::min(grid_.size[axis] - 1, high + widest_detour); ++line) {
                Way way{from, from, to, to};
                way[1][axis] = way[2][axis] = line;
                if (way[1] == way[2]) way = {from, to};
                way.erase(std::unique(way.begin(), way.end()), way.end());
                const int room = room_on(way);
                const std::tuple cost(std::max({0, low - line, line - high}), way.size(), -room);
                if (room > 0 && cost < least) std::tie(least, best) = std::tie(cost, way);
            }
        }
        for (std::size_t k = 1; k + 1 < best.size(); ++k) grid_.is_free[grid_.place(best[k])] = false;
        for_each_step(best, [&](int axis, GridPoint at) { ++load_[axis][grid_.place(at)]; });
        return best;
    }

private:
    /// A step is known by its lower end.
    static void for_each_step(const Way& way, auto visit) {
        for (std::size_t k = 1; k < way.size(); ++k) {
            const int axis = way[k - 1][0] != way[k][0] ? 0 : 1;
            for (GridPoint at = std::min(way[k - 1], way[k]); at != std::max(way[k - 1], way[k]); ++at[axis])
                visit(axis, at);
        }
    }

    int room_on(const Way& way) const {
        for (std::size_t k = 1; k + 1 < way.size(); ++k)
            if (!grid_.is_free[grid_.place(way[k])]) return 0;
        int room = std::numeric_limits<int>::max();
        for_each_step(way, [&](int axis, GridPoint at) {
            room = std::min(room, grid_.capacity[axis][at[1 - axis]] - load_[axis][grid_.place(at)]);
        });
        return room;
    }

    ViaGrid grid_;
    std::array<std::vector<int>, 2> load_;  ///< along rows, and along columns
};

}  // namespace

std::vector<Way> assign_vias(ViaGrid grid, std::span<const std::array<GridPoint, 2>> links) {
    std::vector<std::size_t> order(links.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t k) {
        return std::abs(links[k][0][0] - links[k][1][0]) + std::abs(links[k][0][1] - links[k][1][1]);
    });
    Assigner assigner(std::move(grid));
    std::vector<Way> ways(links.size());
    for (const std::size_t k : order) ways[k] = assigner.assign(links[k][0], links[k][1]);
    return ways;
}

}  // namespace weft
