#include "place/trials.h"

#include <array>
#include <cmath>

#include "kernels/threads/parallel.h"
#include "place/score/trees.h"
#include "place/search/beam.h"
#include "place/search/improve.h"
#include "place/search/spread.h"

namespace weft::placing {
namespace {

struct Plan {
    std::size_t trials;
    Beam beam;
    std::int64_t moves_per_part;
};

/// By `Effort`.
constexpr std::array plans{Plan{2, {2, 2}, 400}, Plan{4, {4, 3}, 2000}, Plan{12, {12, 4}, 8000}};

/// Beyond so many parts each gets fewer moves, by this power of their number, as each move takes longer.
constexpr double most_parts_at_full_effort = 500;
constexpr double effort_decline = 0.2;

Plan plan_for(const Problem& problem, Effort effort) {
    Plan plan = plans[index(effort)];
    const double excess = std::max(1.0, static_cast<double>(problem.moving.size()) / most_parts_at_full_effort);
    plan.moves_per_part = std::llround(static_cast<double>(plan.moves_per_part) / std::pow(excess, effort_decline));
    return plan;
}

// As `Annealing` counts heat. A layout keeps its rough form below about 1, and its parts their neighbours below 0.2.
constexpr double building_heat = 1;
constexpr double refining_heat = 0.3;
constexpr double setting_heat = 0.05;
constexpr double finishing_heat = 0.05;
constexpr double cold = 0.003;

Layout finish(const Problem& problem, const Layout& layout, const Plan& plan, const Weights& weights, Random& random) {
    return improve(problem, layout, {finishing_heat, cold, plan.moves_per_part / 4, false, weights}, random);
}

/// Lets the pieces flow through each other, and parts them again.
Legalised remould(const Problem& problem, const Layout& layout, double heat, const Plan& plan, const Weights& weights,
                  Random& random) {
    return legalise(problem,
                    improve(problem, layout, {heat, setting_heat, plan.moves_per_part, true, weights}, random));
}

Legalised build(const Problem& problem, const Plan& plan, Random& random) {
    const Layout start = construct(problem, spread(problem, random), plan.beam);
    Legalised result = remould(problem, start, building_heat, plan, Weights{}, random);
    if (result.misfit != no_part) result = legalise(problem, start);
    if (result.misfit != no_part) result = pack(problem);
    if (result.misfit == no_part) result.layout = finish(problem, result.layout, plan, Weights{}, random);
    return result;
}

/// Makes the trials in parallel. One that fails has an empty layout.
std::optional<Layout> best_of(const Problem& problem, std::size_t count, std::uint64_t seed, const auto& make) {
    std::vector<Layout> layouts(count);
    std::vector<double> scores(count, HUGE_VAL);
    for_each_task(count, [&](std::size_t k) {
        Random random(seed, k);
        layouts[k] = make(k, random);
        if (!layouts[k].empty()) scores[k] = score_of(problem, layouts[k], Weights{});
    });
    const auto best = std::ranges::min_element(scores);
    if (*best == HUGE_VAL) return std::nullopt;
    return std::move(layouts[best - scores.begin()]);
}

}  // namespace

Legalised lay_out(const Problem& problem, const PlaceOptions& options) {
    if (problem.moving.empty()) return {problem.given};
    const Plan plan = plan_for(problem, options.effort);
    std::vector<std::uint32_t> misfits(plan.trials);
    const auto best = best_of(problem, plan.trials, options.seed, [&](std::size_t k, Random& random) {
        Legalised result = build(problem, plan, random);
        misfits[k] = result.misfit;
        return std::move(result.layout);
    });
    return best ? Legalised{*best} : Legalised{{}, misfits[0]};
}

std::optional<Layout> refine(const Problem& problem, const PlaceOptions& options, bool keeps_overlaps) {
    if (problem.moving.empty()) return problem.given;
    const Plan plan = plan_for(problem, options.effort);
    const Nanometres given_length = tree_length(problem.assembled(problem.given));
    const auto best = best_of(problem, plan.trials, options.seed, [&](std::size_t k, Random& random) {
        // A designer may have packed the parts more tightly than the weights like, so each trial heeds them less.
        const double heed = 1 - static_cast<double>(k) / static_cast<double>(plan.trials);
        const Weights usual;
        const Weights weights{usual.halo * heed * heed, usual.congestion * heed, usual.crossing * heed};
        Layout layout = keeps_overlaps ? problem.given
                                       : remould(problem, problem.given, refining_heat, plan, weights, random).layout;
        if (!layout.empty()) layout = finish(problem, layout, plan, weights, random);
        return !layout.empty() && tree_length(problem.assembled(layout)) <= given_length ? layout : Layout{};
    });
    return best || !keeps_overlaps ? best : problem.given;
}

std::optional<Layout> loosen(const Problem& problem, const PlaceOptions& options) {
    if (problem.moving.empty()) return std::nullopt;
    const Plan plan = plan_for(problem, options.effort);
    return best_of(problem, plan.trials, options.seed, [&](std::size_t /*k*/, Random& random) {
        const Layout layout = remould(problem, problem.given, refining_heat, plan, Weights{}, random).layout;
        return layout.empty() ? layout : finish(problem, layout, plan, Weights{}, random);
    });
}

}  // namespace weft::placing
