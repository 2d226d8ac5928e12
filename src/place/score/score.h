#pragma once

#include <span>
#include <vector>

#include "kernels/random.h"
#include "place/floor/floor.h"
#include "place/score/penalties.h"

namespace weft::placing {

/// What counts beside length. A score is in millimetres of wire.
struct Weights {
    double halo = 0.5;      ///< for shared halo, as a share of the wire that would fit in it
    double congestion = 2;  ///< the penalty on a tile that is loaded by one whole more than is free
    double crossing = 5;    ///< for two connections that cross on two layers, which takes vias
};

/// The cost of the wires of a layout that changes a few pieces at a time: length, penalties, length limits and
/// crossings.
class WireScore {
public:
    WireScore(const Problem& problem, const Layout& layout, const Weights& weights, bool counts_crossings);

    /// Brings the penalties up to date, and cuts each large net's tree into branches of a few pins. Between two calls
    /// each branch is a net of its own, which never understates the length and keeps the work for a move small.
    void refresh(const Layout& layout, Random& random);

    /// The change that the moves would make, but for crossings.
    double try_moves(std::span<const Move> moves);
    /// What the crossings of the wires that the last try changed cost now, and would cost.
    double crossings_before() const { return crossing_cost_ * crossings_of_changes(spans_); }
    double crossings_after() const { return crossing_cost_ * crossings_of_changes(tried_spans_); }
    void accept();

    /// After a `refresh`. Where each wire meets many others, crossings cost much time to count, and tell no more than
    /// length and congestion do.
    void ignore_crossings_if_dense();

    double total() const;
    double mean_span() const;
    double usual_pitch() const { return penalties_.usual_pitch(); }
    const Penalties& penalties() const { return penalties_; }

private:
    /// A small tie, or a branch of a large one. Its spans are at `first_pin`, too.
    struct Group {
        std::uint32_t first_pin = 0;
        std::uint32_t pin_count = 0;
        double weight = 1;
        double most_length = 0;
        bool may_cross = false;
        double cost = 0;
        std::uint32_t tried = 0;  ///< the last try that changed it
    };
    struct Change {
        std::uint32_t group;
        double cost;
    };

    void add_group(const Tie& tie, std::span<const std::uint32_t> pins, double share);
    void add_branches(const Tie& tie, Random& random);
    /// Writes the group's tree to its place in `spans`.
    double measure(const Group& group, std::vector<Span>& spans) const;
    void for_each_span(const Group& group, const auto& visit) const;
    /// How often `count(span, other)` holds for two spans whose boxes meet, each way round.
    double sum_over_neighbours(const auto& count) const;
    /// Of the changed groups' spans, as `spans` has them, with all others and with each other.
    int crossings_of_changes(const std::vector<Span>& spans) const;

    const Problem& problem_;
    Weights weights_;
    double crossing_cost_;
    Penalties penalties_;
    std::vector<Vec> places_;  ///< by pin
    std::vector<Group> groups_;
    std::vector<std::uint32_t> group_pins_;
    std::vector<std::uint32_t> group_of_span_;
    std::vector<std::vector<std::uint32_t>> groups_of_part_;
    std::vector<Span> spans_;
    BoxBins span_bins_;

    std::uint32_t tries_ = 0;
    std::vector<Move> tried_moves_;
    std::vector<Change> changes_;
    std::vector<Span> tried_spans_;
    std::vector<Vec> saved_places_;
};

}  // namespace weft::placing
