#include "place/single_layer/ranking.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "kernels/threads/parallel.h"
#include "place/floor/wire_room.h"
#include "place/score/trees.h"
#include "place/single_layer/perimeter.h"
#include "place/single_layer/tangle.h"
#include "place/single_layer/untangle.h"

namespace weft::placing {
namespace {

struct Budget {
    std::size_t trials;
    int rounds;
    std::size_t routed;
};

/// By `Effort`.
constexpr std::array budgets{Budget{3, 500, 2}, Budget{9, 3000, 5}, Budget{24, 8000, 16}};
/// First heats. A layout keeps its form when warm, and little of it when hot.
constexpr double warm = 0.3;
constexpr double hot = 1;
/// A criterion's weight is drawn from 1 to this. A wider range gives trials that differ more, and more poor ones.
constexpr std::uint32_t most_weight = 4;
/// The time for a node line and its perimeter rises with the cube of the parts.
constexpr std::size_t most_grown_parts = 400;

/// From a random corner with random weights. Where the board is too full, without room for tracks.
std::optional<Layout> grow(const Problem& problem, Random& random) {
    if (problem.pieces.size() > most_grown_parts) return std::nullopt;
    const PartLine line(problem, random.next());
    const auto weight = [&] { return 1.0 + random.below(most_weight); };
    Growth growth{{weight(), weight(), weight(), weight(), weight(), most_weight * weight()},
                  random.below(2) == 0,
                  random.below(2) == 0,
                  usual_pitch(problem.assembly)};
    if (std::optional<Layout> roomy = grow_perimeter(problem, line, growth)) return roomy;
    growth.pitch = 0;
    growth.criteria.ties = 1;
    return grow_perimeter(problem, line, growth);
}

Trial measured(const Problem& problem, Layout layout, Trial::Origin origin) {
    std::optional<Box> all;
    for (std::uint32_t part = 0; part < layout.size(); ++part) {
        const Box bounds = problem.bounds(part, layout[part]);
        all = joined(all.value_or(bounds), bounds);
    }
    const Tangle tangle(problem, layout, crossing_price(problem));
    const double area = area_of(all.value_or(Box{}));
    const double length = in_mm(tree_length(problem.assembled(layout)));
    return {std::move(layout), origin, area, tangle.crossings(), length, tangle.price() + std::sqrt(area)};
}

Trial make_trial(const Problem& problem, std::size_t number, int rounds, Random random) {
    if (number == 0) return measured(problem, problem.given, Trial::Origin::plain);
    const std::optional<Layout> grown = number % 3 == 0 ? grow(problem, random) : std::nullopt;
    const double heat = grown || number % 3 == 2 ? hot : warm;
    return measured(problem, untangle(problem, grown.value_or(problem.given), heat, rounds, random),
                    grown ? Trial::Origin::perimeter : Trial::Origin::untangled);
}

/// Straight links overstate some crossings and miss narrow places, so the router has the last word.
void route_the_best(const Problem& problem, std::vector<Trial>& trials, std::size_t most, const OpenCount& count) {
    for (std::size_t k = 0; k < trials.size(); ++k) {
        if (k >= most && trials[k].origin != Trial::Origin::plain) continue;
        trials[k].jumpers = count(problem.assembled(trials[k].layout));
        if (trials[k].jumpers == 0) break;
    }
    std::ranges::stable_sort(trials, {}, [](const Trial& trial) {
        return trial.jumpers.value_or(std::numeric_limits<std::int64_t>::max());
    });
}

}  // namespace

std::vector<Trial> rank_single_layer(const Problem& problem, Effort effort, std::uint64_t seed,
                                     const OpenCount& count_open) {
    const Budget& budget = budgets[index(effort)];
    std::vector<Trial> trials(problem.moving.empty() ? 1 : 1 + budget.trials);
    for_each_task(trials.size(),
                  [&](std::size_t k) { trials[k] = make_trial(problem, k, budget.rounds, Random(seed, k)); });
    std::ranges::stable_sort(trials, {}, &Trial::score);
    if (count_open) route_the_best(problem, trials, budget.routed, count_open);
    return trials;
}

}  // namespace weft::placing
