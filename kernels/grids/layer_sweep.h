#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "kernels/grids/price_grid.h"

namespace weft::grids {

using Cost = std::uint16_t;
/// No path costs as much.
inline constexpr Cost barred = 0xffff;

struct SweepTariff {
    using ByLayer = std::array<Cost, most_layers>;

    /// Along x, rising with x, along y, and falling with x.
    std::array<ByLayer, 4> steps{};
    Cost run = 1;  ///< for each straight stretch; above 0
    Cost via = 1;  ///< above 0, beside what it pays on each layer that it touches
    Cost via_layer = 0;
    /// For a spot that another uses, up to 2000, and an eighth more for each point of history. Or `barred`.
    Cost sharing = 0;
    bool minds_history = true;
    Cost via_weight = 1;  ///< on a via's history and sharing, up to 7
};

/// A window with a stretch of each line across its main axis.
struct Band {
    bool is_along_x = true;
    int first_line = 0;
    std::vector<std::array<int, 2>> stretches;  ///< the first and last point of each
};

struct PathEnd {
    Point at;
    int cost = 0;
};

/// Finds cheap paths by sweeping a band line after line, with all layers of a point in one vector. It needs no queue,
/// and costs a few nanoseconds a point and layer however crowded they are. It finds the cheapest of the paths that turn
/// back along the main axis only beyond their ends. Use: `open`, amend any `word_at`, `price`, and `find`.
class LayerSweep {
public:
    /// The band lies within the grid.
    void open(const PriceGrid& grid, Band band);
    /// Its copy of the grid's word, or null outside the band.
    entry::Word* word_at(Spot spot) {
        const std::optional<std::size_t> first = first_at(spot.x, spot.y);
        return first ? &words_[*first + static_cast<std::size_t>(spot.use) * lanes_ + spot.layer] : nullptr;
    }

    void price(const SweepTariff& tariff);
    /// Of the points after the first, or `barred` if one lies outside the band.
    int price_of(std::span<const Point> path) const;
    int price_at(Spot spot) const;

    /// From a source to a target, with the ends' costs in `cost`. Each of `returns` lets it turn back once more
    /// anywhere, and costs two more sweeps. Consecutive points are a step or a via apart.
    struct Path {
        std::vector<Point> points;
        int cost = 0;
    };
    std::optional<Path> find(std::span<const PathEnd> sources, std::span<const PathEnd> targets, int returns);

    /// Points swept so far.
    std::int64_t work() const { return work_; }

    /// A point's words are the prices of its uses, and after them what is left of `barred` on arriving there.
    static constexpr int fields = uses + 1;

private:
    std::optional<std::size_t> first_at(int x, int y) const {
        const auto line = static_cast<std::size_t>((band_.is_along_x ? x : y) - band_.first_line);
        const int across = band_.is_along_x ? y : x;
        if (line >= band_.stretches.size() || across < band_.stretches[line][0] || across > band_.stretches[line][1])
            return std::nullopt;
        return (line_starts_[line] + across - band_.stretches[line][0]) * fields * lanes_;
    }
    int left_at(Point at) const;
    int step_price(Point from, Point to) const;
    void sweep(int from_line, int to_line);
    /// Appends the stretch or via by which the last point was reached, backwards.
    bool trace_move(std::vector<Point>& points) const;

    Band band_;
    int layers_ = 0;
    std::size_t lanes_ = 0;
    std::vector<std::size_t> line_starts_;  ///< in points, and then their number
    std::vector<Cost> words_;
    std::vector<Cost> runs_;
    SweepTariff tariff_;
    std::int64_t work_ = 0;
};

}  // namespace weft::grids
