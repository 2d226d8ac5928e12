#pragma once

#include <vector>

#include "place/floor/boxes.h"

namespace weft::placing {

/// A number for each square tile of an area, with sums from which the mean over any box comes at once.
class Tiles {
public:
    Tiles(const Box& area, std::size_t count);

    std::vector<double>& values() { return values_; }
    const std::vector<double>& values() const { return values_; }
    double tile_area() const { return in_mm(side_) * in_mm(side_); }

    /// Adds `density` times the share of each tile that the box covers.
    void add(const Box& box, double density);
    /// Adds an amount, spread evenly over the box but over no less than a tile.
    void spread(const Box& box, double amount);

    /// Needed after a change, before `mean`.
    void sum_up();
    /// Over the tiles that the box meets.
    double mean(const Box& box) const {
        const Vec low = tile_of(box.low);
        const Vec high = tile_of(box.high) + Vec{1, 1};
        const auto sum = [&](Nanometres x, Nanometres y) { return sums_[y * (count_.x + 1) + x]; };
        return (sum(high.x, high.y) - sum(low.x, high.y) - sum(high.x, low.y) + sum(low.x, low.y)) /
               static_cast<double>((high.x - low.x) * (high.y - low.y));
    }

private:
    Vec tile_of(Vec at) const {
        const auto steps = [&](Nanometres offset) {
            return static_cast<Nanometres>(static_cast<double>(offset) * per_side_);
        };
        return clamped({steps(at.x - origin_.x), steps(at.y - origin_.y)}, {{}, count_ - Vec{1, 1}});
    }

    Vec origin_;
    Nanometres side_;
    double per_side_;
    Vec count_;
    std::vector<double> values_;
    std::vector<double> sums_;
};

}  // namespace weft::placing
