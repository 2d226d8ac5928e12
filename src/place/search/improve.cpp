#include "place/search/improve.h"

#include <cmath>

#include "kernels/threads/parallel.h"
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
/// A large board is annealed in strips of so many pieces, side by side.
constexpr std::size_t parts_per_strip = 600;
constexpr std::size_t most_strips = 16;

double usual_size(const Problem& problem) {
    std::vector<double> areas;
    for (const std::uint32_t part : problem.moving) areas.push_back(problem.pieces[part].area);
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
    double to_edge = std::min(across + in_mm(size_of(box).x) / 2, up + in_mm(size_of(box).y) / 2);
    if (piece.mouth) {
        const Vec ahead = problem.area.high - box.high;
        const Vec behind = box.low - problem.area.low;
        to_edge = in_mm(std::max<Nanometres>(
            std::array{ahead.x, ahead.y, behind.x, behind.y}[(*piece.mouth + move.stance.turn) % 4], 0));
    }
    return penalty + (least_pull + piece.pin_count) * (piece.role == Role::to_edge ? to_edge : across + up);
}

/// What holds for one round.
struct Climate {
    double heat = 0;
    double overlap_cost = 0;
    double halo_cost = 0;
    bool allows_overlap = false;
    bool counts_crossings = false;
};

/// Pieces that move in one round while all others seem to lie still.
struct Strip {
    std::vector<std::uint32_t> parts;
    Box box;  ///< that they may not leave while overlaps are illegal, as they would not see each other beyond it
};

/// Across x in one round and across y in the next, at ever other places.
std::vector<Strip> strips_of(const Problem& problem, const Layout& layout, bool is_across_x, Random& random) {
    const std::size_t count = std::min(problem.moving.size() / parts_per_strip, most_strips);
    const Box all = problem.area.grown(pcb::most_extent);
    if (count < 2) return {{problem.moving, all}};
    const auto place = [&](std::uint32_t part) {
        const Vec centre = problem.centre(part, layout[part]);
        return is_across_x ? centre.x : centre.y;
    };
    std::vector<std::uint32_t> order = problem.moving;
    std::ranges::stable_sort(order, {}, place);
    const std::size_t width = order.size() / count;
    std::vector<Strip> strips(count, {{}, all});
    auto first = order.begin();
    for (std::size_t k = 0; k + 1 < count; ++k) {
        const auto last =
            order.begin() + static_cast<std::ptrdiff_t>((k + 1) * width - width / 8 + random.below(width / 4));
        strips[k].parts.assign(first, last);
        (is_across_x ? strips[k].box.high.x : strips[k].box.high.y) = place(*last);
        (is_across_x ? strips[k + 1].box.low.x : strips[k + 1].box.low.y) = place(*last);
        first = last;
    }
    strips.back().parts.assign(first, order.end());
    return strips;
}

/// One round in one strip.
class Sweep {
public:
    Sweep(const Problem& problem, const Strip& strip, const Climate& climate, Floor& floor, WireScore& wires,
          Random& random)
        : problem_(problem),
          strip_(strip),
          climate_(climate),
          floor_(floor),
          wires_(wires),
          random_(random),
          is_own_(problem.pieces.size()) {
        for (const std::uint32_t part : strip.parts) is_own_[part] = true;
    }

    /// Takes and returns the reaches of the slides.
    std::vector<double> run(std::vector<double> reaches) {
        MoveMaker maker(problem_, floor_, random_, strip_.parts, std::move(reaches));
        const std::size_t moves = moves_per_round * strip_.parts.size();
        maker.start_sweep(moves);
        for (std::size_t k = 0; k < moves; ++k) maker.tell(attempt(maker.next()));
        return maker.reaches();
    }

private:
    double price_of(std::span<const Move> moves, const Crowding& crowding) const {
        double price = climate_.overlap_cost * crowding.overlap + climate_.halo_cost * crowding.halo;
        for (const Move& move : moves) price += cost_of(problem_, wires_.penalties(), move);
        return price;
    }

    bool is_within_strip(const Move& move) const {
        return is_own_[move.part] &&
               (climate_.allows_overlap || holds(strip_.box, problem_.bounds(move.part, move.stance)));
    }

    bool attempt(std::span<const Move> moves) {
        if (moves.empty() || (moves.size() == 1 && moves[0].stance == floor_.layout()[moves[0].part])) return true;
        if (!std::ranges::all_of(moves, [&](const Move& move) { return is_within_strip(move); })) return false;
        const Crowding crowding = floor_.joint_crowding(moves);
        if (crowding.overlap > 0 && !climate_.allows_overlap) return false;
        present_.clear();
        for (const Move& move : moves) present_.push_back({move.part, floor_.layout()[move.part]});

        const double allowed =
            -climate_.heat * std::log((static_cast<double>(random_.below(1U << 30U)) + 1) / (1U << 30U));
        double change = price_of(moves, crowding) - price_of(present_, floor_.joint_crowding(present_));
        change += wires_.try_moves(moves);
        if (climate_.counts_crossings) {
            change -= wires_.crossings_before();
            if (change < allowed) change += wires_.crossings_after();
        }
        if (change >= allowed) return false;
        wires_.accept();
        for (const Move& move : moves) floor_.put(move);
        return true;
    }

    const Problem& problem_;
    const Strip& strip_;
    const Climate& climate_;
    Floor& floor_;
    WireScore& wires_;
    Random& random_;
    std::vector<bool> is_own_;
    std::vector<Move> present_;
};

class Annealer {
public:
    Annealer(const Problem& problem, const Layout& start, const Annealing& annealing, Random& random)
        : problem_(problem),
          annealing_(annealing),
          random_(random),
          floor_(problem, start),
          counts_crossings_(!annealing.allows_overlap || problem.moving.size() < parts_per_strip),
          wires_(problem, start, annealing.weights, counts_crossings_),
          reaches_(problem.pieces.size(), millimetre) {}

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
            sweep(strips_of(problem_, floor_.layout(), round % 2 == 0, random_),
                  {unit * between(annealing_.first_heat, annealing_.last_heat),
                   annealing_.allows_overlap ? between(first_stiffness, last_stiffness) * squeeze / size : overlap_fine,
                   annealing_.weights.halo / wires_.usual_pitch(), annealing_.allows_overlap, counts_crossings_});
        }
        return floor_.layout();
    }

private:
    void sweep(const std::vector<Strip>& strips, const Climate& climate) {
        if (strips.size() == 1) {
            reaches_ = Sweep(problem_, strips[0], climate, floor_, wires_, random_).run(std::move(reaches_));
            return;
        }
        const std::uint64_t seed = random_.next();
        const std::vector<double> reaches = reaches_;
        Layout layout = floor_.layout();
        for_each_task(strips.size(), [&](std::size_t k) {
            Floor floor = floor_;
            WireScore wires = wires_;
            Random random(seed, k);
            const std::vector<double> own = Sweep(problem_, strips[k], climate, floor, wires, random).run(reaches);
            for (const std::uint32_t part : strips[k].parts)
                std::tie(layout[part], reaches_[part]) = std::pair(floor.layout()[part], own[part]);
        });
        for (const std::uint32_t part : problem_.moving) floor_.put({part, layout[part]});
    }

    const Problem& problem_;
    const Annealing& annealing_;
    Random& random_;
    Floor floor_;
    bool counts_crossings_;  ///< from the start, which doubles the time, only on a small board
    WireScore wires_;
    std::vector<double> reaches_;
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
