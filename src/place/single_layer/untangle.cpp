#include "place/single_layer/untangle.h"

#include <cmath>
#include <span>
#include <vector>

#include "place/floor/legalise.h"
#include "place/floor/wire_room.h"
#include "place/search/moves.h"
#include "place/single_layer/tangle.h"

namespace weft::placing {
namespace {

/// A crossing's price over the board's side. More saves crossings, and lengthens the tracks.
constexpr double crossing_share = 0.5;
/// A crossing is worth this many squares of a track's pitch in room that two parts' tracks both want. Fewer keep the
/// parts further apart.
constexpr double squares_per_crossing = 120;
/// Heats, in crossings, at which the parts are pulled apart and at which all ends.
constexpr double parting_heat = 0.03;
constexpr double last_heat = 0.005;
/// What overlap costs at first and at last, in crossings for the area of a mean part.
constexpr double first_overlap_cost = 20;
constexpr double last_overlap_cost = 1500;
/// A move that crowds others by more is not worth counting its crossings.
constexpr double hopeless_crossings = 6;
/// One tie chooses its tree and its jumpers anew after this many moves.
constexpr std::size_t moves_per_rejoin = 8;
/// Pairs of strokes compared. A large board gets fewer moves, so that its time stays in bounds.
constexpr std::int64_t work_per_round = 1'000'000;

struct Cooling {
    double first_heat;
    double last_heat;
    int rounds;
    bool allows_overlap;
};

double mean_area(const Problem& problem) {
    double sum = 0;
    for (const std::uint32_t part : problem.moving) sum += problem.pieces[part].area;
    return 1 + sum / static_cast<double>(problem.moving.size());
}

class Untangler {
public:
    Untangler(const Problem& problem, const Layout& start, const Cooling& cooling, Random& random)
        : problem_(problem),
          cooling_(cooling),
          random_(random),
          floor_(problem, start),
          tangle_(problem, start, crossing_price(problem)),
          maker_(problem, floor_, random),
          halo_price_(crossing_price(problem) / squares_per_crossing /
                      std::pow(in_mm(usual_pitch(problem.assembly)), 2)) {}

    Layout run() {
        const double area = mean_area(problem_);
        for (int round = 0; round < cooling_.rounds; ++round) {
            const auto between = [&](double first, double last) {
                return crossing_price(problem_) * first * std::pow(last / first, 1.0 * round / cooling_.rounds);
            };
            heat_ = between(cooling_.first_heat, cooling_.last_heat);
            overlap_price_ = between(first_overlap_cost, last_overlap_cost) / area;
            const std::int64_t most_work = tangle_.work() + work_per_round;
            for (std::size_t k = 0; k < problem_.moving.size() && tangle_.work() < most_work; ++k) {
                maker_.tell(attempt(maker_.next()));
                if (k % moves_per_rejoin == 0) rejoin_any();
            }
        }
        return floor_.layout();
    }

private:
    /// The highest price that is accepted this time, by Metropolis's rule.
    double bearable() { return tangle_.price() - heat_ * std::log((random_.below(1U << 30U) + 0.5) / (1U << 30U)); }

    bool keep_if_below(double price) {
        const bool keeps = tangle_.price() < price;
        keeps ? tangle_.keep() : tangle_.undo();
        return keeps;
    }

    void rejoin_any() {
        const double most = bearable();
        tangle_.rejoin(random_.below(problem_.ties.size()));
        keep_if_below(most);
    }

    bool attempt(std::span<const Move> moves) {
        const Crowding after = floor_.joint_crowding(moves);
        if (after.overlap > 0 && !cooling_.allows_overlap) return false;
        present_.clear();
        for (const Move& move : moves) present_.push_back({move.part, floor_.layout()[move.part]});
        const Crowding before = floor_.joint_crowding(present_);
        const double rise =
            overlap_price_ * (after.overlap - before.overlap) + halo_price_ * (after.halo - before.halo);
        if (rise > hopeless_crossings * crossing_price(problem_)) return false;
        const double most = bearable() - rise;
        tangle_.move(moves);
        if (!keep_if_below(most)) return false;
        for (const Move& move : moves) floor_.put(move);
        return true;
    }

    const Problem& problem_;
    Cooling cooling_;
    Random& random_;
    Floor floor_;
    Tangle tangle_;
    MoveMaker maker_;
    double halo_price_;
    double overlap_price_ = 0;
    double heat_ = 0;
    std::vector<Move> present_;
};

}  // namespace

double crossing_price(const Problem& problem) { return crossing_share * std::sqrt(area_of(problem.area)); }

Layout untangle(const Problem& problem, const Layout& start, double first_heat, int rounds, Random& random) {
    if (problem.ties.empty() || problem.moving.empty()) return start;
    const Legalised parted =
        legalise(problem, Untangler(problem, start, {first_heat, parting_heat, rounds, true}, random).run());
    const Layout& legal = parted.misfit == no_part ? parted.layout : start;
    return Untangler(problem, legal, {parting_heat, last_heat, rounds / 4, false}, random).run();
}

}  // namespace weft::placing
