#include "route/board/regular/grid.h"

#include <numbers>

#include "kernels/random.h"

namespace weft::pcb::regular {
namespace {

/// In nanometres. Copper may lie at exactly its clearance.
constexpr double spot_rounding = 0.005;

}  // namespace

Grid::Grid(const BoardState& state, const Gauge& gauge, Nanometres pitch, Vec anchor)
    : state_(state), gauge_(gauge), pitch_(pitch) {
    const Box box = state.board().area.box().including(anchor);
    origin_ = anchor - Vec{((anchor.x - box.low.x) / pitch + 1) * pitch, ((anchor.y - box.low.y) / pitch + 1) * pitch};
    size_ = {(box.high.x - origin_.x) / pitch + 2, (box.high.y - origin_.y) / pitch + 2};
}

Grid::Place Grid::in_steps(Vec at) const {
    const auto pitch = static_cast<double>(pitch_);
    return {static_cast<double>(at.x - origin_.x) / pitch, static_cast<double>(at.y - origin_.y) / pitch};
}

Point Grid::point_near(Vec at, int layer) const {
    const Place steps = in_steps(at);
    return {static_cast<int>(std::clamp<Nanometres>(std::llround(steps.x), 0, size_.x - 1)),
            static_cast<int>(std::clamp<Nanometres>(std::llround(steps.y), 0, size_.y - 1)), layer};
}

std::vector<Point> Grid::points_round(Vec at, int layer) const {
    const Place steps = in_steps(at);
    std::vector<Point> points;
    for (auto y = static_cast<int>(std::floor(steps.y)); y < steps.y + 1; ++y)
        for (auto x = static_cast<int>(std::floor(steps.x)); x < steps.x + 1; ++x)
            if (x >= 0 && y >= 0 && x < size_.x && y < size_.y) points.push_back({x, y, layer});
    return points;
}

void Grid::add(double x, double y, Use use, int layer, std::vector<Spot>& spots) const {
    if (x >= 0 && y >= 0 && x < static_cast<double>(size_.x) && y < static_cast<double>(size_.y))
        spots.push_back(Spot::of({static_cast<int>(x), static_cast<int>(y), layer}, use));
}

void Grid::add_near(Place a, Place b, double reach, Use use, int layer, std::vector<Spot>& spots) const {
    if (a.y > b.y) std::swap(a, b);
    const Place run{b.x - a.x, b.y - a.y};
    if (use == Use::middle) a = {a.x - 0.5, a.y - 0.5};
    const double inverse = 1 / std::max(1e-12, run.x * run.x + run.y * run.y);
    const double slope = run.y == 0 ? 0 : run.x / run.y;
    const auto first = [](double at) {
        return static_cast<int>(std::clamp(std::ceil(at), 0.0, 1.0 * grids::most_side));
    };
    const auto end = [&](double at, Nanometres size) { return std::min<Nanometres>(first(at), size); };
    for (int y = first(a.y - reach); y < end(a.y + run.y + reach, size_.y); ++y) {
        const double enters = std::clamp(y - reach - a.y, 0.0, run.y) * slope;
        const double leaves = run.y == 0 ? run.x : std::clamp(y + reach - a.y, 0.0, run.y) * slope;
        const Nanometres last = end(a.x + std::max(enters, leaves) + reach, size_.x);
        for (int x = first(a.x + std::min(enters, leaves) - reach); x < last; ++x) {
            const double along = std::clamp(((x - a.x) * run.x + (y - a.y) * run.y) * inverse, 0.0, 1.0);
            const Place off{x - a.x - along * run.x, y - a.y - along * run.y};
            if (off.x * off.x + off.y * off.y < reach * reach) spots.push_back(Spot::of({x, y, layer}, use));
        }
    }
}

/// A step between two clear points may pass too near a corner that is off the grid.
void Grid::add_grazed(Place corner, double reach, int layer, std::vector<Spot>& spots) const {
    const auto for_each_line = [](double at, double within, const auto& visit) {
        for (auto line = static_cast<int>(std::floor(at - within)) + 1; line < at + within; ++line) visit(line);
    };
    for_each_line(corner.y, reach, [&](int y) { add(std::round(corner.x), y, Use::node, layer, spots); });
    for_each_line(corner.x, reach, [&](int x) { add(x, std::round(corner.y), Use::node, layer, spots); });
    for (const int slope : {1, -1})
        for_each_line(corner.y - slope * corner.x, reach * std::numbers::sqrt2, [&](int height) {
            const double x = std::floor((corner.x + slope * (corner.y - height)) / 2);
            const double y = slope * x + height;
            if (std::min(std::hypot(x - corner.x, y - corner.y), std::hypot(x + 1 - corner.x, y + slope - corner.y)) >=
                reach)
                add(x, std::min(y, y + slope), Use::middle, layer, spots);
        });
}

void Grid::add_segment(Vec a, Vec b, int layer, std::optional<Nanometres> wire_reach,
                       std::optional<Nanometres> via_reach, std::vector<Spot>& spots) const {
    const auto in_pitches = [&](Nanometres reach) {
        return (static_cast<double>(reach) - spot_rounding) / static_cast<double>(pitch_);
    };
    if (wire_reach && has_layer(gauge_.wire_layers(), layer)) {
        // No step may jump a thin line.
        const Nanometres reach = std::max(*wire_reach, is_on_grid(a) && is_on_grid(b) ? 0 : pitch_ / 2 + 1);
        for (const Use use : {Use::node, Use::middle})
            add_near(in_steps(a), in_steps(b), in_pitches(reach), use, layer, spots);
        for (const Vec end : {a, b})
            if (!is_on_grid(end)) add_grazed(in_steps(end), in_pitches(*wire_reach), layer, spots);
        // A wire starts where its via stands.
        via_reach = std::max(via_reach, wire_reach);
    }
    if (via_reach) add_near(in_steps(a), in_steps(b), in_pitches(*via_reach), Use::via, layer, spots);
}

void Grid::add_spots(const Stroke& stroke, std::vector<Spot>& spots) const {
    const auto reach_of = [&](const Stroke& like) {
        return stroke.radius + like.radius + std::max<Nanometres>(state_.obstacles().rules().around(stroke, like), 1);
    };
    for_each_layer(stroke.layers, [&](int layer) {
        add_segment(stroke.a, stroke.b, layer, reach_of(gauge_.wire_on(layer)), reach_of(gauge_.land_on(layer)), spots);
    });
}

void Grid::add_spots(const Obstacle& obstacle, std::vector<Spot>& spots) const {
    const auto reach_of = [&](const Stroke& like) {
        const std::optional<Nanometres> room = state_.obstacles().rules().room(obstacle.profile, like);
        return room ? std::optional(obstacle.figure.radius + like.radius + *room) : std::nullopt;
    };
    for_each_layer(obstacle.layer == any_layer ? state_.board().all_layers() : only_layer(obstacle.layer), [&](int on) {
        const std::optional<Nanometres> wire_reach = reach_of(gauge_.wire_on(on));
        const std::optional<Nanometres> via_reach = reach_of(gauge_.land_on(on));
        if (!wire_reach && !via_reach) return;
        obstacle.figure.for_each_edge([&](Vec a, Vec b) { add_segment(a, b, on, wire_reach, via_reach, spots); });
        if (!obstacle.figure.filled) return;
        const Point high = point_near(obstacle.box.high, on);
        for (Point at = point_near(obstacle.box.low, on), low = at; at.y <= high.y; ++at.y)
            for (at.x = low.x; at.x <= high.x; ++at.x) {
                if (!encloses(obstacle.figure, place(at))) continue;
                if (wire_reach) spots.push_back(Spot::of(at, Use::node));
                spots.push_back(Spot::of(at, Use::via));
            }
    });
}

void drop_repeats(std::vector<Spot>& spots) {
    std::vector<std::uint64_t> seen(std::bit_ceil(2 * spots.size() + 1));
    std::erase_if(spots, [&](Spot spot) {
        const std::uint64_t key =
            ((std::uint64_t{spot.x} << 16U | spot.y) << 8U | spot.layer) << 8U | (index(spot.use) + 1);
        std::size_t slot = scramble(key) & (seen.size() - 1);
        while (seen[slot] != 0 && seen[slot] != key) slot = (slot + 1) & (seen.size() - 1);
        return std::exchange(seen[slot], key) == key;
    });
}

}  // namespace weft::pcb::regular
