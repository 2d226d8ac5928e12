#include "route/pcb/narrow_gaps.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace weft::pcb {
namespace {

/// In steps, how far a spot may move.
constexpr double longest_move = 0.55;
/// The cosine of the angle between two sides above which they are a corner and no gap.
constexpr double least_opposed = -0.7;

/// How a place lies to an obstacle.
struct Bearing {
    double slack = 0;  ///< beyond the distance that must be kept
    double x = 0;      ///< the unit vector away from it
    double y = 0;
};

class GapFinder {
public:
    GapFinder(const Board& board, const Lattice& lattice, const Obstacles& obstacles, const Stroke& probe)
        : board_(board), lattice_(lattice), obstacles_(obstacles), probe_(probe) {}

    std::vector<GapMiddle> find() {
        std::vector<const Obstacle*> others;
        for (const Obstacle& one : obstacles_.fixed()) {
            const Nanometres reach = reach_of(one);
            if (reach == 0) continue;
            others.clear();
            obstacles_.any_fixed_near(
                one.box.grown(reach + most_reach_ + lattice_.pitch()), [&](const Obstacle& other) {
                    if (&other > &one && (other.sort != one.sort || one.sort != Obstacle::Sort::edge))
                        others.push_back(&other);
                    return false;
                });
            std::sort(others.begin(), others.end());
            others.erase(std::unique(others.begin(), others.end()), others.end());
            for (const Obstacle* other : others)
                if (const Nanometres other_reach = reach_of(*other); other_reach > 0)
                    look_between(one, reach, *other, other_reach);
        }
        found_.insert(found_.end(), leads_.begin(), leads_.end());
        return std::move(found_);
    }

private:
    /// How far the probe's centre must stay from the obstacle's outline; 0 if that does not concern it.
    Nanometres reach_of(const Obstacle& obstacle) const {
        if (!probe_.meets_layer(obstacle.layer)) return 0;
        const auto room = obstacles_.room_from(obstacle, probe_.net, probe_.kind, probe_.layer());
        return room ? *room + probe_.radius : 0;
    }

    static Bearing bearing(Vec at, const Obstacle& obstacle, Nanometres reach) {
        double least = std::numeric_limits<double>::max();
        Bearing found;
        obstacle.figure.for_each_edge([&](Vec a, Vec b) {
            const auto [x, y] = offset_from(at, a, b);
            if (x * x + y * y >= least) return;
            least = x * x + y * y;
            found = {0, x, y};
        });
        const double distance = std::max(1.0, std::sqrt(least));
        return {distance - static_cast<double>(obstacle.figure.radius + reach), found.x / distance, found.y / distance};
    }

    void look_between(const Obstacle& a, Nanometres a_reach, const Obstacle& b, Nanometres b_reach) {
        const Nanometres pitch = lattice_.pitch();
        const Box near_a = a.box.grown(a_reach + pitch);
        const Box near_b = b.box.grown(b_reach + pitch);
        if (!near_a.meets(near_b)) return;
        const auto needed = static_cast<double>(a_reach + b_reach);
        const double spare = gap_between(a.figure, b.figure, needed - 1) - needed;
        if (spare < -0.01 || spare >= static_cast<double>(pitch)) return;
        for (int row = lattice_.row_near(std::max(near_a.low.y, near_b.low.y));
             row <= lattice_.row_near(std::min(near_a.high.y, near_b.high.y)); ++row)
            for (int column = lattice_.column_near(std::max(near_a.low.x, near_b.low.x));
                 column <= lattice_.column_near(std::min(near_a.high.x, near_b.high.x)); ++column) {
                const Vec at = lattice_.place(column, row);
                const Bearing from_a = bearing(at, a, a_reach);
                if (std::abs(from_a.slack) < static_cast<double>(pitch))
                    centre(lattice_.spot(column, row), at, from_a, bearing(at, b, b_reach));
            }
    }

    void centre(std::uint32_t spot, Vec at, const Bearing& a, const Bearing& b) {
        const auto pitch = static_cast<double>(lattice_.pitch());
        if (a.x * b.x + a.y * b.y > least_opposed || a.slack + b.slack >= pitch) return;
        const double across = std::hypot(a.x - b.x, a.y - b.y);
        // A spot that is clear stays in line with its neighbours.
        const double move = std::min(a.slack, b.slack) > -0.01 ? 0 : (b.slack - a.slack) / across;
        if (std::abs(move) > longest_move * pitch) return;
        const Vec middle =
            snapped(at + Vec{std::llround(move * (a.x - b.x) / across), std::llround(move * (a.y - b.y) / across)},
                    board_.resolution);
        if (!is_clear(middle)) return;
        found_.push_back({spot, middle});
        // A wire must be on the middle line before it comes to the gap.
        const double stretch = pitch / std::max(std::abs(a.x - b.x), std::abs(a.y - b.y));
        const Vec along{std::llround(stretch * (b.y - a.y)), std::llround(stretch * (a.x - b.x))};
        for (const Vec lead : {snapped(middle + along, board_.resolution), snapped(middle - along, board_.resolution)})
            if (move != 0 && !probe_.is_via() && is_clear(lead)) leads_.push_back({lattice_.spot_near(lead), lead});
    }

    bool is_clear(Vec at) const {
        const auto is_too_near = [&](const Obstacle& obstacle) {
            const Nanometres reach = reach_of(obstacle);
            return reach > 0 && gap_to(obstacle.figure, at, at) + 0.01 < static_cast<double>(reach);
        };
        return !obstacles_.any_fixed_near(Box{at, at}.grown(most_reach_), is_too_near) && encloses(board_.area, at);
    }

    const Board& board_;
    const Lattice& lattice_;
    const Obstacles& obstacles_;
    const Stroke& probe_;
    Nanometres most_reach_ = probe_.radius + obstacles_.most_room() + 1;
    std::vector<GapMiddle> found_;
    std::vector<GapMiddle> leads_;
};

}  // namespace

std::vector<GapMiddle> find_gap_middles(const Board& board, const Lattice& lattice, const Obstacles& obstacles,
                                        const Stroke& probe) {
    return GapFinder(board, lattice, obstacles, probe).find();
}

}  // namespace weft::pcb
