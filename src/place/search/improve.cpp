#include "place/search/improve.h"

#include <cmath>

#include "place/search/moves.h"

namespace weft::placing {
namespace {

/// Moves for each part between two steps of heat, penalties and branches.
constexpr std::int64_t moves_per_round = 20;
/// What overlap costs at the first and the last round: the force, in nets, with which two usual parts push back.
constexpr double first_stiffness = 2;
constexpr double last_stiffness = 60;
/// A connection's length on a usual board, in sizes of a part.
constexpr double usual_span = 2;
/// For each square millimetre of overlap that a layout is left with.
constexpr double overlap_fine = 1000;
/// The pull to the edge or a corner, in nets, beyond one for each pin.
constexpr double least_pull = 4;

double usual_size(const Problem& problem) {
    std::vector<double> areas;
    for (const std::uint32_t part : problem.moving) areas.push_back(problem.pieces[part].area());
    std::sort(areas.begin(), areas.end());
    return std::sqrt(std::max(areas[areas.size() / 2], 0.25));
}

/// What a piece costs by itself.
double cost_of(const Problem& problem, const Penalties& penalties, const Move& move) {
    const Piece& piece = problem.pieces[move.part];
    const double penalty = penalties.for_piece(move.part, move.stance);
    if (piece.role != Role::to_edge && piece.role != Role::to_corner) return penalty;
    const Box box = problem.bounds(move.part, move.stance);
    const double across = in_mm(std::min(box.low.x - problem.area.low.x, problem.area.high.x - box.high.x));
    const double up = in_mm(std::min(box.low.y - problem.area.low.y, problem.area.high.y - box.high.y));
    // Measured to its middle, so that a row of pins lies along the edge.
    const double to_edge = std::min(across + in_mm(size_of(box).x) / 2, up + in_mm(size_of(box).y) / 2);
    return penalty + (least_pull + piece.pin_count) * (piece.role == Role::to_edge ? to_edge : across + up);
}

class Annealer {
public:
    Annealer(const Problem& problem, const Layout& start, const Annealing& annealing, Random& random)
        : problem_(problem),
          annealing_(annealing),
          random_(random),
          floor_(problem, start),
          wires_(problem, start, annealing.weights, !annealing.allows_overlap),
          maker_(problem, floor_, random),
          halo_cost_(annealing.weights.halo / wires_.usual_pitch()) {}

    Layout run() {
        const std::int64_t rounds = std::max<std::int64_t>(annealing_.moves_per_part / moves_per_round, 2);
        const double size = usual_size(problem_);
        double unit = 0;
        for (std::int64_t round = 0; round < rounds; ++round) {
            wires_.refresh(floor_.layout(), random_);
            if (round == 0) {
                unit = wires_.mean_span();
                wires_.ignore_crossings_if_dense();
            }
            const auto between = [&](double first, double last) {
                return first == 0 ? 0
                                  : first * std::pow(last / first,
                                                     static_cast<double>(round) / static_cast<double>(rounds - 1));
            };
            // Long wires press on all the parts that they pass, so these must push back harder.
            const double squeeze = std::max(1.0, unit / (usual_span * size));
            heat_ = unit * between(annealing_.first_heat, annealing_.last_heat);
            overlap_cost_ =
                annealing_.allows_overlap ? between(first_stiffness, last_stiffness) * squeeze / size : overlap_fine;
            const std::size_t moves = moves_per_round * problem_.moving.size();
            maker_.start_sweep(moves);
            for (std::size_t k = 0; k < moves; ++k) maker_.tell(attempt(maker_.next()));
        }
        return floor_.layout();
    }

private:
    double price_of(std::span<const Move> moves, const Crowding& crowding) const {
        double price = overlap_cost_ * crowding.overlap + halo_cost_ * crowding.halo;
        for (const Move& move : moves) price += cost_of(problem_, wires_.penalties(), move);
        return price;
    }

    bool attempt(std::span<const Move> moves) {
        if (moves.empty() || (moves.size() == 1 && moves[0].stance == floor_.layout()[moves[0].part])) return true;
        const Crowding crowding = floor_.joint_crowding(moves);
        if (crowding.overlap > 0 && !annealing_.allows_overlap) return false;
        present_.clear();
        for (const Move& move : moves) present_.push_back({move.part, floor_.layout()[move.part]});

        const double allowed = -heat_ * std::log((static_cast<double>(random_.below(1U << 30U)) + 1) / (1U << 30U));
        double change =
            price_of(moves, crowding) - price_of(present_, floor_.joint_crowding(present_)) + wires_.try_moves(moves);
        if (!annealing_.allows_overlap) {
            change -= wires_.crossings_before();
            if (change < allowed) change += wires_.crossings_after();
        }
        if (change >= allowed) return false;
        wires_.accept();
        for (const Move& move : moves) floor_.put(move);
        return true;
    }

    const Problem& problem_;
    const Annealing& annealing_;
    Random& random_;
    Floor floor_;
    WireScore wires_;
    MoveMaker maker_;
    double halo_cost_;
    double overlap_cost_ = 0;
    double heat_ = 0;
    std::vector<Move> present_;
};

}  // namespace

Layout improve(const Problem& problem, const Layout& start, const Annealing& annealing, Random& random) {
    return problem.moving.empty() ? start : Annealer(problem, start, annealing, random).run();
}

double score_of(const Problem& problem, const Layout& layout, const Weights& weights) {
    WireScore wires(problem, layout, weights, true);
    Random random(0);
    wires.refresh(layout, random);
    double score = wires.total();
    Floor floor(problem);
    for (const std::uint32_t part : problem.moving) {
        const Move move{part, layout[part]};
        const Crowding crowding = floor.crowding(move);
        score += overlap_fine * crowding.overlap + weights.halo / wires.usual_pitch() * crowding.halo +
                 cost_of(problem, wires.penalties(), move);
        floor.put(move);
    }
    return score;
}

}  // namespace weft::placing
