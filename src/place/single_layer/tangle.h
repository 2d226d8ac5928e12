#pragma once

#include <cstdint>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "kernels/graphs/spanning_tree.h"
#include "place/floor/floor.h"

namespace weft::placing {

/// The nets of a layout as trees of straight links, which avoid each other where they can, and the fences between a
/// part's close pads, which tracks pass with trouble or not at all.
class Tangle {
public:
    /// A crossing is worth `crossing_price` millimetres of link.
    Tangle(const Problem& problem, const Layout& layout, double crossing_price);

    /// In millimetres: length, crossings, and length beyond a net's limit.
    double price() const { return totals_.length + crossing_price_ * crossings(); }
    /// Between links of different nets. One through a fence with room for a track counts as a part of one. A link
    /// that would cross many becomes a jumper, which has one price and is in nobody's way.
    double crossings() const;
    /// Pairs of strokes compared so far.
    std::int64_t work() const { return work_; }

    /// Moves parts, and joins their pins to their nets anew.
    void move(std::span<const Move> moves);
    /// Chooses a tie's whole tree anew.
    void rejoin(std::uint32_t tie);
    /// Keeps, or takes back, all that was done since either was last called.
    void keep();
    void undo();

private:
    struct Point {
        float x = 0;
        float y = 0;
    };
    /// A link or a fence between two pins.
    struct Stroke {
        std::uint32_t from = 0;
        std::uint32_t to = 0;
        std::int32_t weight = 0;  ///< 0 for a jumper, and for a tie that is no net
        bool is_jumper = false;
    };
    struct Totals {
        double length = 0;
        std::int64_t crossed = 0;  ///< products of weights
    };

    void add_fences(std::uint32_t part, Nanometres pitch);
    void locate(const Move& move);
    void store(std::uint32_t slot, Stroke stroke);
    void erase(std::uint32_t slot);
    void draw(std::uint32_t slot, Stroke stroke);
    std::int64_t crossed_by(const Stroke& stroke, std::int32_t owner);
    double span_of(std::uint32_t from, std::uint32_t to) const;
    void measure(std::uint32_t tie);
    /// Draws the tie's erased links again, as the cheapest of `choices` that close no ring. Ends are in `Tie::pins`.
    void complete(std::uint32_t tie, std::span<const TreeEdge> choices);
    std::vector<TreeEdge> choices_round_loose_pins(std::uint32_t tie) const;

    const Problem& problem_;
    double crossing_price_;
    std::vector<Point> points_;   ///< by pin
    std::vector<bool> is_loose_;  ///< by part, during `move`
    /// Slots: the links of each tie and then the fences of each part start at `first_slot_`, by owner.
    std::vector<std::uint32_t> first_slot_;
    std::vector<Stroke> strokes_;
    std::vector<TreeEdge> ends_;  ///< of a link, in `Tie::pins`
    std::vector<bool> is_drawn_;
    // The strokes again, a column each, so that the compiler can test many at once.
    std::vector<float> x0_, y0_, x1_, y1_;
    std::vector<std::int32_t> weights_, owners_;
    std::vector<double> lengths_;  ///< by tie
    Totals totals_;
    std::int64_t work_ = 0;

    Totals kept_totals_;
    std::vector<std::pair<std::uint32_t, Point>> kept_points_;
    std::vector<std::tuple<std::uint32_t, Stroke, TreeEdge>> kept_strokes_;
    std::vector<std::pair<std::uint32_t, double>> kept_lengths_;
};

}  // namespace weft::placing
