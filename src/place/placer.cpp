#include "place/placer.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "kernels/random.h"
#include "place/assign/assign.h"
#include "place/score/trees.h"
#include "place/search/relief.h"
#include "place/trials.h"

namespace weft::placing {
namespace {

constexpr std::array fits{Fit::whole, Fit::overhanging, Fit::by_pads};
/// By `Effort`. A board that is all but complete gets twice as many more, as luck then counts most.
constexpr std::array most_easings{0, 3, 5};
constexpr std::array most_reliefs{0, 6, 12};
constexpr std::int64_t all_but_complete = 3;
constexpr int easing_percent = 15;
/// With more connections open than both of these, the rules or the layers are in the way, not the placement.
constexpr std::int64_t most_open_to_ease = 30;
constexpr std::int64_t most_open_percent = 15;

/// Of a design's length, when it is refined although parts overlap: what is worth leaving them for, and what parting
/// them may cost.
constexpr Nanometres least_gain_percent = 1;
constexpr Nanometres most_parting_percent = 100;

/// A part that has no room even with only the fixed ones beside it.
std::uint32_t lone_misfit(const Problem& problem) {
    const Floor floor(problem);
    for (const std::uint32_t part : problem.moving) {
        bool has_room = false;
        for (int turn = 0; turn < problem.pieces[part].turns() && !has_room; ++turn)
            has_room = floor.nearest_free({part, problem.centred(part, centre_of(problem.area), turn)}).has_value();
        if (!has_room) return part;
    }
    return no_part;
}

/// The area that the moving parts take on the fuller side, over the board's.
double fullness(const Problem& problem) {
    std::array<double, 2> taken{};
    for (const std::uint32_t part : problem.moving) {
        for (const Sides side : {front, back}) {
            const std::vector<Claim>& claims = problem.footing(part, 0).claims;
            const auto largest =
                std::ranges::find_if(claims, [&](const Claim& each) { return (each.levels & above(side)) != 0; });
            if (largest != claims.end()) taken[side - 1] += area_of(largest->box);
        }
    }
    return std::max(taken[0], taken[1]) / area_of(problem.assembly.area);
}

NoRoom no_room(const Problem& problem, std::uint32_t part, const std::string& reason) {
    if (problem.assembly.wire_layers == 0) return {part, reason};  // a module has no millimetres
    const Vec size = size_of(problem.footing(part, 0).bounds);
    return {part, fmt::format("it measures {:.1f} by {:.1f} mm, and {}", in_mm(size.x), in_mm(size.y), reason)};
}

void place_anew(Placed& placed, const PlaceOptions& options) {
    for (const Fit fit : fits) {
        const Problem problem(placed.assembly, placed.roles, Start::nothing, fit);
        if (const std::uint32_t part = lone_misfit(problem); part != no_part) {
            if (fit != fits.back()) continue;
            throw no_room(problem, part, "the outline, the keep-outs and the parts that stay leave no such room");
        }
        const double full = fullness(problem);
        // Parts may overhang, but hardly by a quarter of their area.
        const bool is_hopeless = full > (fit == Fit::whole ? 1 : 1.25);
        const auto largest =
            std::ranges::max_element(problem.moving, {}, [&](std::uint32_t part) { return problem.pieces[part].area; });
        const Legalised result = is_hopeless ? Legalised{{}, *largest} : lay_out(problem, options);
        if (result.misfit == no_part) {
            placed = {problem.assembled(result.layout), placed.roles, fit};
            return;
        }
        if (fit == fits.back())
            throw no_room(problem, result.misfit,
                          fmt::format("the parts that move need {:.0f}% of the board's area", 100 * full));
    }
}

/// Parts that have no place yet get one, while all others stay.
void place_newcomers(Placed& placed, const PlaceOptions& options) {
    Placed partial = placed;
    for (std::size_t k = 0; k < placed.roles.size(); ++k)
        if (placed.assembly.parts[k].hold != Hold::unplaced) partial.roles[k] = Role::stays;
    if (std::ranges::count(partial.roles, Role::stays) == std::ssize(partial.roles)) return;
    place_anew(partial, options);
    placed.assembly = std::move(partial.assembly);
    placed.fit = partial.fit;
}

/// Tries the fits from the present one to `loosest`, but gives up none that the design itself meets.
bool refine_within(Placed& placed, const PlaceOptions& options, Fit loosest, Nanometres most_length) {
    for (const Fit fit : std::span(fits).first(index(loosest) + 1).subspan(index(placed.fit))) {
        const Problem problem(placed.assembly, placed.roles, Start::design, fit);
        if (const std::optional<Layout> layout = refine(problem, options, most_length)) {
            placed.assembly = problem.assembled(*layout);
            placed.fit = fit;
            return true;
        }
    }
    return false;
}

/// Moves the parts that fit where they are, round those that do not. Then as many of these as the gain pays for.
void refine_round_overlaps(Placed& placed, const PlaceOptions& options, Nanometres most_length) {
    std::vector<Role> roles = placed.roles;
    {
        const Problem all(placed.assembly, roles, Start::design, placed.fit);
        const Floor floor(all, all.given);
        for (const std::uint32_t part : all.moving)
            if (!floor.fits({part, all.given[part]})) roles[part] = Role::stays;
    }
    const Problem others(placed.assembly, roles, Start::design, placed.fit);
    if (const std::optional<Layout> layout = refine(others, options, most_length))
        placed.assembly = others.assembled(*layout);
    const Problem all(placed.assembly, placed.roles, Start::design, placed.fit);
    Assembly eased = all.assembled(ease(all, options));
    if (tree_length(eased) <= most_length) placed.assembly = std::move(eased);
}

/// Lengthens the design only to part what overlaps, and only if nothing else can be gained.
void refine_places(Placed& placed, const PlaceOptions& options, Fit loosest) {
    const Nanometres given = tree_length(placed.assembly);
    if (refine_within(placed, options, loosest, given)) return;
    refine_round_overlaps(placed, options, given);
    if (100 * (given - tree_length(placed.assembly)) < least_gain_percent * given)
        refine_within(placed, options, loosest, given + given * most_parting_percent / 100);
}

/// Connectors and holes keep the places at the edge that they have by now.
void suit_to_one_layer(Placed& placed, const PlaceOptions& options) {
    std::vector<Role> roles = placed.roles;
    std::ranges::replace_if(
        roles, [](Role role) { return role != Role::moves; }, Role::stays);
    const Problem problem(placed.assembly, roles, Start::design, placed.fit);
    placed.trials = rank_single_layer(problem, options.effort, options.seed, options.count_jumpers);
    placed.assembly = problem.assembled(placed.trials[0].layout);
}

bool assigns_gates(const Assembly& assembly) { return !assembly.gates.empty() || !assembly.pools.empty(); }

Placed run_steps(const Assembly& assembly, const PlaceOptions& options, const StepHook& on_step) {
    Placed placed{assembly, roles_of(assembly, options.refines ? Start::design : Start::nothing)};
    const auto step = [&](std::string_view name, const auto& work) {
        work();
        if (on_step) on_step(name, tree_length(placed.assembly));
    };
    const bool assigns = assigns_gates(assembly);
    if (options.refines) {
        place_newcomers(placed, options);
        step("refine", [&] { refine_places(placed, options, Fit::overhanging); });
    } else {
        if (assigns) step("pack", [&] { pack_gates(placed.assembly); });
        step("place", [&] { place_anew(placed, options); });
    }
    if (assigns) {
        step("assign", [&] { reassign(placed.assembly); });
        step("refine", [&] { refine_places(placed, options, placed.fit); });
        step("assign", [&] { reassign(placed.assembly); });
    }
    if (options.single_layer) step("single-layer", [&] { suit_to_one_layer(placed, options); });
    return placed;
}

/// A placement with what its trial routing leaves open.
struct Routed : TrialRouting {
    Placed placed;

    Routed(Placed trial, const PlaceOptions& options, Routing routing)
        : TrialRouting(options.route(trial.assembly, routing)), placed(std::move(trial)) {
        placed.open = open();
    }
};

/// Places again, with other choices and as if the wires were wider.
void place_again(Routed& best, const Assembly& assembly, const PlaceOptions& options) {
    const int attempts = most_easings[index(options.effort)];
    for (int attempt = 1; best.open() > 0; ++attempt) {
        if (attempt > (best.open() <= all_but_complete ? 3 : 1) * attempts) return;
        Assembly roomier = assembly;
        for (Signal& net : roomier.nets) net.pitch += net.pitch * ((attempt - 1) % attempts + 1) * easing_percent / 100;
        PlaceOptions again = options;
        again.route = {};
        again.seed = scramble(options.seed) + attempt;
        try {
            Placed placed = run_steps(roomier, again, {});
            placed.assembly.nets = assembly.nets;
            Routed trial(std::move(placed), options, Routing::quick);
            if (trial.placed.fit <= best.placed.fit && trial.open() < best.open()) best = std::move(trial);
        } catch (const NoRoom&) {
            return;
        }
    }
}

/// Changes only the surroundings of what stays open, as most of a large board routes well. That takes a full routing,
/// since a quick one leaves much open that is merely contested.
void relieve_crowds(Routed& best, PlaceOptions options) {
    best = Routed(std::move(best.placed), options, Routing::full);
    for (int round = 0; round < most_reliefs[index(options.effort)] && best.open() > 0; ++round) {
        options.seed = scramble(options.seed);
        std::optional<Placed> relieved = relieve(best.placed, best.ends, options);
        if (!relieved) break;
        Routed trial(std::move(*relieved), options, Routing::full);
        if (trial.open() < best.open()) best = std::move(trial);
    }
    for (Part& part : best.placed.assembly.parts) part.extra_room_percent = 0;
}

Placed eased_for_routing(Placed placed, const Assembly& assembly, const PlaceOptions& options) {
    Routed best(std::move(placed), options, Routing::quick);
    if (best.open() <= std::max(most_open_to_ease, std::ssize(links_of(assembly)) * most_open_percent / 100)) {
        place_again(best, assembly, options);
        if (best.open() > 0) relieve_crowds(best, options);
    }
    return std::move(best.placed);
}

}  // namespace

Placed place(const Assembly& assembly, const PlaceOptions& options, const StepHook& on_step) {
    const bool routes = options.route && !options.refines && !options.single_layer && options.effort != Effort::fast;
    PlaceOptions first = options;
    // A layout's routing says little while its gates are yet to be assigned.
    if (!routes || assigns_gates(assembly)) first.route = {};
    Placed placed = run_steps(assembly, first, on_step);
    const bool has_choice = std::ranges::count(placed.roles, Role::stays) < std::ssize(placed.roles);
    if (routes && has_choice && is_quick_to_route(placed.assembly)) {
        placed = eased_for_routing(std::move(placed), assembly, options);
        if (on_step) on_step("trial-routing", tree_length(placed.assembly));
    }
    return placed;
}

}  // namespace weft::placing
