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
constexpr double effort_decline = 0.3;

Plan plan_for(const Problem& problem, Effort effort) {
    Plan plan = plans[index(effort)];
    const double excess = std::max(1.0, static_cast<double>(problem.moving.size()) / most_parts_at_full_effort);
    plan.moves_per_part = std::llround(static_cast<double>(plan.moves_per_part) / std::pow(excess, effort_decline));
    // The more parts, the more the luck of a trial evens out.
    plan.trials = std::max<std::size_t>(std::lround(static_cast<double>(plan.trials) / excess), 1);
    if (plan.trials == 1) plan.beam = plans[0].beam;
    return plan;
}

/// Square millimetres. Real boards have some hundreds.
constexpr double most_flood_per_part = 2000;
/// In the score's millimetres of wire.
constexpr double via_price = 30;
constexpr double open_price = 10'000;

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
std::optional<Layout> best_of(const Problem& problem, std::size_t count, std::uint64_t seed, const auto& make,
                              const decltype(PlaceOptions::route)& route = {}) {
    std::vector<Layout> layouts(count);
    std::vector<double> scores(count, HUGE_VAL);
    for_each_task(count, [&](std::size_t k) {
        Random random(seed, k);
        layouts[k] = make(k, random);
        if (!layouts[k].empty()) scores[k] = score_of(problem, layouts[k], Weights{});
    });
    const auto best = [&] { return std::ranges::min_element(scores) - scores.begin(); };
    if (scores[best()] == HUGE_VAL) return std::nullopt;
    if (route && count > 1 && is_quick_to_route(problem.assembled(layouts[best()])))
        for_each_task(count, [&](std::size_t k) {
            if (layouts[k].empty()) return;
            const TrialRouting trial = route(problem.assembled(layouts[k]), Routing::quick);
            scores[k] += open_price * static_cast<double>(trial.open()) + via_price * static_cast<double>(trial.vias);
        });
    return std::move(layouts[best()]);
}

}  // namespace

bool is_quick_to_route(const Assembly& assembly) {
    double flooded = 0;
    for (const Link& link : links_of(assembly))
        flooded += std::pow(in_mm(distance(assembly.place_of(link.from), assembly.place_of(link.to))), 2);
    return flooded <= most_flood_per_part * static_cast<double>(assembly.parts.size());
}

Legalised lay_out(const Problem& problem, const PlaceOptions& options) {
    if (problem.moving.empty()) return {problem.given};
    const Plan plan = plan_for(problem, options.effort);
    std::vector<std::uint32_t> misfits(plan.trials);
    const auto make = [&](std::size_t k, Random& random) {
        Legalised result = build(problem, plan, random);
        misfits[k] = result.misfit;
        return std::move(result.layout);
    };
    const auto best = best_of(problem, plan.trials, options.seed, make, options.route);
    return best ? Legalised{*best} : Legalised{{}, misfits[0]};
}

std::optional<Layout> refine(const Problem& problem, const PlaceOptions& options, Nanometres most_length) {
    if (problem.moving.empty()) return problem.given;
    const Plan plan = plan_for(problem, options.effort);
    const Layout parted = legalise(problem, problem.given).layout;
    const auto if_short = [&](const Layout& layout) {
        return !layout.empty() && tree_length(problem.assembled(layout)) <= most_length ? layout : Layout{};
    };
    const auto best = best_of(problem, plan.trials, options.seed, [&](std::size_t k, Random& random) {
        // A designer may have packed the parts more tightly than the weights like, so each trial heeds them less.
        const double heed = 1 - static_cast<double>(k) / static_cast<double>(plan.trials);
        const Weights usual;
        const Weights weights{usual.halo * heed * heed, usual.congestion * heed, usual.crossing * heed};
        for (const bool remoulds : {true, false}) {
            Layout layout =
                remoulds ? remould(problem, problem.given, refining_heat, plan, weights, random).layout : parted;
            if (!layout.empty()) layout = if_short(finish(problem, layout, plan, weights, random));
            if (!layout.empty()) return layout;
        }
        return Layout{};
    });
    return best || if_short(parted).empty() ? best : parted;
}

Layout ease(const Problem& problem, const PlaceOptions& options) {
    Random random(options.seed);
    return finish(problem, problem.given, plan_for(problem, options.effort), {0, 0, 0}, random);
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
