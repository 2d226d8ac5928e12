#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

namespace weft::bounding {

/// A site's column and row: half its x and y.
using Place = std::array<std::int32_t, 2>;

/// Both corners belong to it.
struct Box {
    Place low{};
    Place high{};

    bool holds(Place place) const {
        return place[0] >= low[0] && place[0] <= high[0] && place[1] >= low[1] && place[1] <= high[1];
    }
    std::int32_t span(int axis) const { return high[axis] - low[axis]; }
    std::int64_t area() const { return std::int64_t{std::max(0, span(0) + 1)} * std::max(0, span(1) + 1); }
    Box grown(std::int32_t by) const { return {{low[0] - by, low[1] - by}, {high[0] + by, high[1] + by}}; }
    Box within(const Box& other) const {
        return {{std::max(low[0], other.low[0]), std::max(low[1], other.low[1])},
                {std::min(high[0], other.high[0]), std::min(high[1], other.high[1])}};
    }
};

/// A grid with nothing on it.
class Lattice {
public:
    Lattice(std::int32_t width, std::int32_t height)
        : sites_{{0, 0}, {(width - 1) / 2, (height - 1) / 2}}, channels_{width / 2, height / 2} {}

    const Box& sites() const { return sites_; }
    /// The box whose four sides lie just beyond the grid.
    Box everything() const { return sites_.grown(1); }

    /// The sites on the outline of a box within `everything`, and the channels that cross it.
    std::int64_t room_on(const Box& box) const {
        std::int64_t room = box.within(sites_).area() - box.grown(-1).area();
        for (const int axis : {0, 1}) {
            const int along = 1 - axis;
            const int sides = (box.low[axis] >= 0 ? 1 : 0) + (box.high[axis] <= sites_.high[axis] ? 1 : 0);
            room += sides * (std::min(box.high[along], channels_[along]) - std::max(box.low[along], 0));
        }
        return room;
    }

private:
    Box sites_;
    Place channels_;  ///< channel k lies between the sites k and k + 1
};

/// A `Bottleneck` in columns and rows.
struct Cut {
    Box box;
    std::int64_t nets = 0;
    std::int64_t room_per_pair = 0;
    std::int64_t top_pins = 0;

    /// Whether it needs more pairs, fractions included. A cut that no net crosses needs none.
    bool tighter_than(const Cut& other) const {
        if (nets == 0 || other.nets == 0) return nets > other.nets;
        return (nets + top_pins) * other.room_per_pair > (other.nets + other.top_pins) * room_per_pair;
    }
};

}  // namespace weft::bounding
