#pragma once

#include "kernels/grids/price_grid.h"
#include "route/board/regular/gauge.h"

namespace weft::pcb::regular {

using grids::Point;
using grids::Spot;
using grids::Use;

/// A square grid over the board, and which of its spots a shape takes from the gauge's wires and vias. Copper on the
/// grid takes exactly those that are too near it, so the search needs no true shapes.
class Grid {
public:
    /// One of its points lies at `anchor`.
    Grid(const BoardState& state, const Gauge& gauge, Nanometres pitch, Vec anchor);

    const BoardState& state() const { return state_; }
    const Gauge& gauge() const { return gauge_; }
    Nanometres pitch() const { return pitch_; }
    /// How many steps a wire and its clearance take, and at least 1.
    double fineness() const {
        return std::max(1.0, static_cast<double>(gauge_.wire_pitch()) / static_cast<double>(pitch_));
    }
    Vec size() const { return size_; }

    Vec place(Point at) const { return origin_ + Vec{at.x * pitch_, at.y * pitch_}; }
    Point point_near(Vec at, int layer) const;
    /// The corners of the square that it lies in: one if it is on the grid, and two if on a line.
    std::vector<Point> points_round(Vec at, int layer) const;

    // These may add a spot twice.
    void add_spots(const Stroke& stroke, std::vector<Spot>& spots) const;
    void add_spots(const Obstacle& obstacle, std::vector<Spot>& spots) const;

private:
    struct Place {
        double x = 0;
        double y = 0;
    };

    Place in_steps(Vec at) const;
    bool is_on_grid(Vec at) const { return (at.x - origin_.x) % pitch_ == 0 && (at.y - origin_.y) % pitch_ == 0; }
    void add(double x, double y, Use use, int layer, std::vector<Spot>& spots) const;
    void add_near(Place a, Place b, double reach, Use use, int layer, std::vector<Spot>& spots) const;
    void add_grazed(Place corner, double reach, int layer, std::vector<Spot>& spots) const;
    /// The reaches are those of a wire's and of a via's centre, if they must keep off at all.
    void add_segment(Vec a, Vec b, int layer, std::optional<Nanometres> wire_reach, std::optional<Nanometres> via_reach,
                     std::vector<Spot>& spots) const;

    const BoardState& state_;
    const Gauge& gauge_;
    Nanometres pitch_;
    Vec origin_;
    Vec size_;
};

/// Leaves each once.
void drop_repeats(std::vector<Spot>& spots);

}  // namespace weft::pcb::regular
