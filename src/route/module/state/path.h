#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <vector>

#include "model/module/module.h"

namespace weft {

// The rules keep a wire in one channel from via to via, so the router works on sites and channel cells, not on grid
// points. An axis is 0 for x and 1 for y, and a layer runs along axis `layer & 1`. Channel c lies between the site
// rows c and c + 1. Its cell k holds the two points 2k + 1 and 2k + 2, which lead from site k to site k + 1.
// The point between a site and the next one along the layer is that site's gap.

/// A site by its column and row: half its grid coordinates.
struct Spot {
    std::int32_t i = 0;
    std::int32_t j = 0;

    static Spot of(Site site) { return {site.x / 2, site.y / 2}; }
    static Spot at(int axis, int along, int across) { return axis == 0 ? Spot{along, across} : Spot{across, along}; }
    int along(int axis) const { return axis == 0 ? i : j; }
    int across(int axis) const { return axis == 0 ? j : i; }

    friend auto operator<=>(const Spot&, const Spot&) = default;
};

/// The rectilinear distance in grid steps.
inline int distance(Spot a, Spot b) { return 2 * (std::abs(a.i - b.i) + std::abs(a.j - b.j)); }

/// A rectangle of spots, with both corners.
struct SpotBox {
    Spot low;
    Spot high;

    static SpotBox around(Spot a, Spot b) { return SpotBox{a, a}.including(b); }
    SpotBox including(Spot spot) const {
        return {{std::min(low.i, spot.i), std::min(low.j, spot.j)},
                {std::max(high.i, spot.i), std::max(high.j, spot.j)}};
    }
    int side(int axis) const { return high.along(axis) - low.along(axis) + 1; }
    std::int64_t area() const { return std::int64_t{side(0)} * side(1); }
    bool holds(Spot spot) const { return low.i <= spot.i && spot.i <= high.i && low.j <= spot.j && spot.j <= high.j; }
};

/// How many sites and channels a module has.
class SiteGrid {
public:
    SiteGrid(int width, int height) : points_{width, height} {}

    int points(int axis) const { return points_[axis]; }
    int sites(int axis) const { return (points_[axis] + 1) / 2; }
    /// The channels of a layer that runs along `axis`.
    int channels(int axis) const { return points_[1 - axis] / 2; }

    SpotBox grown(SpotBox box, int margin) const {
        return {{std::max(0, box.low.i - margin), std::max(0, box.low.j - margin)},
                {std::min(sites(0) - 1, box.high.i + margin), std::min(sites(1) - 1, box.high.j + margin)}};
    }

private:
    std::array<int, 2> points_;
};

enum class Shape : std::uint8_t {
    link,     ///< to the next site through the gap, in no channel
    slanted,  ///< enters its channel from the gap of its lower end, so that runs may meet end to end in one channel
    square,   ///< enters its channel straight from the site: one bend fewer and no gap, but one more cell
    hook,     ///< across one channel, from the gap of `from` to the site opposite
};

/// The part of a wire on one layer, from via or pin to via or pin.
struct Run {
    Spot from;
    Spot to;
    std::int32_t channel = 0;
    std::int16_t layer = 0;
    Shape shape = Shape::link;

    static Run link(Spot from, Spot to, int layer) { return {from, to, 0, static_cast<std::int16_t>(layer)}; }
    static Run in_channel(Spot from, Spot to, int layer, int channel) {
        const bool hooks = from.along(layer & 1) == to.along(layer & 1);
        return {from, to, channel, static_cast<std::int16_t>(layer), hooks ? Shape::hook : Shape::slanted};
    }

    int axis() const { return layer & 1; }
    int low() const { return std::min(from.along(axis()), to.along(axis())); }
    int high() const { return std::max(from.along(axis()), to.along(axis())); }
    bool uses_channel() const { return shape != Shape::link; }
    int first_cell() const { return shape == Shape::slanted ? low() : std::max(0, low() - 1); }
    int last_cell() const { return shape == Shape::hook ? high() : high() - 1; }
    int length() const { return shape == Shape::link ? 2 : 2 * std::max(1, high() - low()) + 2; }

    /// Whether the run passes through the gap of `end`. Only at a pin can two runs want the same gap.
    bool takes_gap_of(Spot end) const {
        return shape == Shape::hook ? end == from : shape != Shape::square && end.along(axis()) == low();
    }

    friend bool operator==(const Run&, const Run&) = default;
};

/// A wire as its runs. Each run starts at the site where the one before ended, on another layer.
using Path = std::vector<Run>;

int length_of(const Path& path);
int vias_of(const Path& path);
int deepest_layer(const Path& path);
SpotBox box_of(const Path& path);
void reverse(Path& path);
/// Whether the path takes a site or a cell twice on one layer.
bool overlaps_itself(const Path& path);
/// Whether a path that came from a legal wire still is one. Its runs may take more room than the wire did.
bool is_drawable(const Path& path, const SiteGrid& grid);

/// Calls `visit(spot, top_layer, bottom_layer)` for each stack of vias.
void for_each_via(const Path& path, auto visit) {
    for (std::size_t k = 1; k < path.size(); ++k)
        visit(path[k].from, std::min<int>(path[k - 1].layer, path[k].layer),
              std::max<int>(path[k - 1].layer, path[k].layer));
}

}  // namespace weft
