#include "place/single_layer/untangle.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "place/moves.h"
#include "place/single_layer/tangle.h"

namespace weft::placing {
namespace {

/// In crossings.
constexpr double last_heat = 0.01;
/// A crossing's price over the board's side. More saves crossings, and lengthens the tracks.
constexpr double crossing_share = 0.5;
/// A crossing is worth this many squares of a track's pitch in room that two parts' tracks both want. Fewer keep the
/// parts further apart.
constexpr double squares_per_crossing = 20;
/// One tie chooses its tree and its jumpers anew after this many moves.
constexpr std::size_t moves_per_rejoin = 8;
/// Pairs of strokes compared. A large board gets fewer moves, so that its time stays in bounds.
constexpr std::int64_t work_per_round = 1'000'000;

class Untangler {
public:
    Untangler(const Problem& problem, const Layout& start, Random& random)
        : problem_(problem),
          random_(random),
          floor_(problem, start),
          tangle_(problem, start, crossing_price(problem)),
          maker_(problem, floor_, random),
          halo_price_(crossing_price(problem) / squares_per_crossing /
                      std::pow(in_mm(usual_pitch(problem.assembly)), 2)) {}

    Layout run(double first_heat, int rounds) {
        for (int round = 0; round < rounds; ++round) {
            heat_ = crossing_price(problem_) * first_heat * std::pow(last_heat / first_heat, 1.0 * round / rounds);
            searches_left_ = std::min(searches_left_, 0) + 1;
            const std::int64_t most_work = tangle_.work() + work_per_round;
            for (std::size_t k = 0; k < problem_.moving.size() && tangle_.work() < most_work; ++k) {
                maker_.tell(attempt(maker_.next()));
                if (k % moves_per_rejoin == 0) rejoin_any();
            }
        }
        return floor_.layout();
    }

private:
    /// The rise in price that is accepted this time, by Metropolis's rule.
    double allowance() { return -heat_ * std::log((random_.below(1U << 30U) + 0.5) / (1U << 30U)); }

    bool keep_if_below(double price) {
        const bool keeps = tangle_.price() < price;
        keeps ? tangle_.keep() : tangle_.undo();
        return keeps;
    }

    void rejoin_any() {
        const double most = tangle_.price() + allowance();
        tangle_.rejoin(random_.below(problem_.ties.size()));
        keep_if_below(most);
    }

    /// Whether the wishes would save part of a crossing, were there room for them.
    bool is_promising(std::span<const Move> wishes) {
        const double most = tangle_.crossings();
        tangle_.move(wishes);
        const bool saves = tangle_.crossings() < most;
        tangle_.undo();
        return saves;
    }

    /// On a full board few wishes fit. The search for the nearest free place is slow, so only promising ones get it.
    bool attempt(std::span<const Move> wishes) {
        const auto fits = [&](const Move& wish) { return floor_.crowding(wish, wishes).overlap == 0; };
        if (!std::ranges::all_of(wishes, fits) && (searches_left_ <= 0 || !is_promising(wishes))) return false;
        before_.clear();
        after_.clear();
        double most = tangle_.price() + allowance();
        for (const Move& wish : wishes) {
            before_.push_back({wish.part, floor_.layout()[wish.part]});
            most += halo_price_ * floor_.crowding(before_.back()).halo;
            floor_.lift(wish.part);
        }
        for (const Move& wish : wishes) {
            const std::optional<Stance> free = free_place_for(wish);
            if (!free) break;
            after_.push_back({wish.part, *free});
            most -= halo_price_ * floor_.crowding(after_.back()).halo;
            floor_.put(after_.back());
        }
        if (after_.size() == wishes.size()) {
            tangle_.move(after_);
            if (keep_if_below(most)) return true;
        }
        for (const Move& move : before_) floor_.put(move);
        return false;
    }

    std::optional<Stance> free_place_for(const Move& wish) {
        if (floor_.fits(wish)) return wish.stance;
        --searches_left_;
        return floor_.nearest_free(wish);
    }

    const Problem& problem_;
    Random& random_;
    Floor floor_;
    Tangle tangle_;
    MoveMaker maker_;
    double halo_price_;
    double heat_ = 0;
    int searches_left_ = 0;
    std::vector<Move> before_;
    std::vector<Move> after_;
};

}  // namespace

double crossing_price(const Problem& problem) { return crossing_share * std::sqrt(area_of(problem.area)); }

Layout untangle(const Problem& problem, const Layout& start, double first_heat, int rounds, Random& random) {
    return problem.ties.empty() ? start : Untangler(problem, start, random).run(first_heat, rounds);
}

}  // namespace weft::placing
