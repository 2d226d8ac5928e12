#include "kernels/selection/independent_set.h"

#include <algorithm>
#include <mutex>
#include <utility>

#include "kernels/selection/delete_and_exchange.h"
#include "kernels/selection/local_search.h"
#include "kernels/selection/working_set.h"
#include "kernels/threads/parallel.h"

namespace weft {
namespace {

/// The runs that the paper makes.
constexpr std::uint32_t papers_runs = 20;
/// Smaller graphs may get the moves of one this size: under a millisecond for a result that is nearly always best.
constexpr std::uint32_t least_vertices = 4096;

}  // namespace

Selection select_heaviest(const ConflictGraph& graph, std::span<const std::int32_t> weights,
                          const SelectionEffort& effort, std::span<const std::uint32_t> known) {
    const auto loads = measure_loads(graph, weights);
    const auto bans = choose_bans(graph, weights, loads, std::max(effort.restarts, 1U) - 1);

    Selection selection;
    WorkingSet best;
    std::size_t best_run = 0;
    std::mutex best_mutex;
    for_each_task(bans.size() + 1, [&](std::size_t run) {
        const auto banned = std::span(bans).first(run);
        WorkingSet set = delete_until_independent(graph, weights, loads, banned);
        if (run == 0) selection.after_deletion = set.weight();
        add_and_exchange(set, banned);
        if (run == 0) selection.after_exchange = set.weight();
        // A tie goes to the earlier run, whichever ends first.
        const std::scoped_lock lock(best_mutex);
        if (set.weight() > best.weight() || (set.weight() == best.weight() && run < best_run)) {
            best = std::move(set);
            best_run = run;
        }
    });
    const bool small = effort.extra_for_small_graphs && graph.size() <= small_graph_vertices;
    if (small && !bans.empty()) {
        WorkingSet set = restart_in_turn(graph, weights, loads, std::max(effort.restarts, papers_runs));
        if (set.weight() > best.weight()) best = std::move(set);
    }
    if (!known.empty()) {
        WorkingSet set(graph, weights);
        for (const std::uint32_t vertex : known) set.add(vertex);
        take_gains(best, set);
        add_and_exchange(best, {});
    }
    selection.after_restarts = best.weight();

    if (effort.local_search_moves > 0 && graph.edge_count() > 0) {
        const std::uint64_t vertices = std::max(graph.size(), effort.extra_for_small_graphs ? least_vertices : 0);
        best = search_locally(std::move(best), effort.local_search_moves * vertices,
                              small ? Walks::many_fresh : Walks::few_long, effort.seed);
        // Pooling may free a vertex that no walker saw free.
        add_and_exchange(best, {});
    }
    selection.weight = best.weight();
    selection.vertices = best.members();
    return selection;
}

}  // namespace weft
