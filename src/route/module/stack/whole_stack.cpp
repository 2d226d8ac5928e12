#include "route/module/stack/whole_stack.h"

#include <algorithm>
#include <numeric>
#include <string>
#include <utility>

#include "route/module/stack/negotiate.h"
#include "route/module/stack/stack_space.h"

namespace weft {
namespace {

/// Each pass of the polish gains about a third as much as the one before.
constexpr int normal_polish_passes = 2;
constexpr int best_polish_passes = 6;
/// Of what the other pairs hold on average. A last pair with no more is emptied within a few rounds.
constexpr double sparse_share = 0.35;
/// Times pairs. Prices for more would take far more memory than all the rest of a fast run.
constexpr std::int64_t most_sites_to_absorb = 100'000'000;

bool negotiate_in(int pairs, StackSpace& space, Plan& plan, Effort patience, Regime first = Regime::opening) {
    plan.run(Stage::corridors, [&] { return plan_corridors(space, plan); });
    const Convergence convergence(patience, static_cast<std::int64_t>(space.size()), first);
    return negotiate(space, plan, convergence, "in " + std::to_string(pairs) + (pairs == 1 ? " pair" : " pairs"));
}

/// Negotiates room for the connections that the top-down pass left open.
void complete_by_negotiation(ModuleRouting& routing, Plan& plan, int pair_limit) {
    if (routing.open_count() == 0 || plan.must_stop()) return;
    // One pair more may be all that a connection lacks: some can only be made with vias between pairs.
    const int pairs = std::min(pair_limit, std::max(routing.pairs_used(), 1) + 1);
    ModuleRouting trial = routing;
    StackSpace space(trial, pairs);
    if (!negotiate_in(pairs, space, plan, std::max(plan.options().effort, Effort::normal)))
        plan.record("settle", settle(space, plan));
    if (trial.shortfall() < routing.shortfall()) routing = std::move(trial);
    plan.record("complete", {routing.pairs_used(), "pairs"});
}

bool is_last_pair_sparse(const ModuleRouting& routing) {
    std::vector<double> spans(routing.pairs_used());
    for (std::uint32_t k = 0; k < routing.size(); ++k)
        if (const ConnectionId id{k}; !routing[id].open())
            spans[deepest_layer(routing[id].path) / 2] += routing.span(id);
    return spans.back() <=
           sparse_share * std::accumulate(spans.begin(), spans.end() - 1, 0.0) / static_cast<double>(spans.size() - 1);
}

/// Empties the last pair into the others, again and again until that fails. Without a full negotiation, it takes only
/// the easy cases.
void eliminate_pairs(ModuleRouting& routing, Plan& plan, int fewest_pairs) {
    const bool is_brief = !plan.has(Stage::negotiate);
    for (int pairs = routing.pairs_used() - 1; pairs >= fewest_pairs && !plan.must_stop();
         pairs = routing.pairs_used() - 1) {
        const std::int64_t sites = std::int64_t{routing.grid().sites(0)} * routing.grid().sites(1) * pairs;
        if (is_brief && (sites > most_sites_to_absorb || !is_last_pair_sparse(routing))) return;
        const auto succeeds = [&](Effort patience) {
            ModuleRouting trial = routing;
            trial.cut_down_to(pairs);
            StackSpace space(trial, pairs);
            if (!negotiate_in(pairs, space, plan, patience) || trial.shortfall() > routing.shortfall()) return false;
            routing = std::move(trial);
            return true;
        };
        if (!succeeds(is_brief ? Effort::fast : Effort::normal) &&
            (plan.options().effort != Effort::best || is_brief || plan.must_stop() || !succeeds(Effort::best)))
            return;
        plan.record("eliminate", {routing.pairs_used(), "pairs left"});
    }
}

void polish_stack(ModuleRouting& routing, Plan& plan) {
    // Within one pair, straightening gains most of the same.
    if (routing.pairs_used() == 1 && plan.has(Stage::straighten) && plan.options().effort != Effort::best) return;
    plan.run(Stage::polish, [&] {
        StackSpace space(routing, std::max(1, routing.pairs_used()));
        space.shun_sites_under_pins();
        return polish(space, plan, plan.options().effort == Effort::best ? best_polish_passes : normal_polish_passes);
    });
}

/// Negotiates all wires afresh in the pairs that they have, and keeps them if they come out cheaper. Wires that were
/// squeezed in last have long detours that no polish of one at a time can undo.
void redraw_stack(ModuleRouting& routing, Plan& plan) {
    const int pairs = routing.pairs_used();
    if (pairs == 0 || plan.must_stop()) return;
    ModuleRouting trial = routing;
    trial.cut_down_to(0);
    if (StackSpace space(trial, pairs);
        !negotiate_in(pairs, space, plan, std::max(plan.options().effort, Effort::normal), Regime::gradual))
        return;
    polish_stack(trial, plan);
    const std::int64_t saved = routing.cost() - trial.cost();
    const bool better = saved > 0 && trial.shortfall() <= routing.shortfall();
    if (better) routing = std::move(trial);
    plan.record("redraw", {better ? saved : 0, "steps saved"});
}

}  // namespace

void improve_whole_stack(ModuleRouting& routing, Plan& plan, int pair_limit, int fewest_pairs) {
    try {
        // A pass that merely ran out of pairs leaves a long negotiation; one that got stuck leaves a short one.
        if (plan.has(Stage::negotiate) || (plan.has(Stage::complete) && routing.pairs_used() < pair_limit))
            complete_by_negotiation(routing, plan, pair_limit);
        if (plan.has(Stage::negotiate) || plan.has(Stage::absorb))
            eliminate_pairs(routing, plan,
                            std::max(routing.open_count() == 0 ? fewest_pairs : 1, routing.pairs_locked()));
        polish_stack(routing, plan);
        if (plan.has(Stage::redraw)) redraw_stack(routing, plan);
    } catch (const NoRoomForDemand&) {
        plan.record("skip", {routing.pairs_used(), "pairs kept: no memory for the whole stack"});
    }
}

}  // namespace weft
