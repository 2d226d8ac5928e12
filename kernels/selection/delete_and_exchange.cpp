#include "kernels/selection/delete_and_exchange.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <optional>
#include <queue>
#include <tuple>
#include <utility>

#include "kernels/threads/parallel.h"

namespace weft {
namespace {

/// The least work in a task: smaller balances better, larger spares the scheduler.
constexpr std::uint32_t least_vertices_per_task = 256;
/// The greedy set behind the bans looks at this many vertices for each. More spreads the bans, but to vertices that
/// step 1 is less likely to keep.
constexpr std::size_t candidates_per_ban = 16;

struct Ranked {
    std::int64_t key;
    std::uint32_t vertex;
    bool operator<(const Ranked& other) const { return std::tie(key, other.vertex) < std::tie(other.key, vertex); }
};

/// Hands out vertices by greatest load, while the loads fall behind its back.
///
/// A vertex waits in the bucket of a load that it once had and moves down when that bucket's turn comes, so a falling
/// load costs nothing. Only the few vertices that really belong to the top bucket enter a heap.
class LoadQueue {
public:
    explicit LoadQueue(std::span<const std::int64_t> loads) : loads_(loads), next_(loads.size()) {
        const std::int64_t greatest = loads.empty() ? 0 : *std::max_element(loads.begin(), loads.end());
        while (bucket_of(greatest) > loads.size()) ++shift_;
        top_ = bucket_of(greatest) + 1;
        heads_.assign(top_, none);
        for (std::uint32_t vertex = 0; vertex < loads.size(); ++vertex) file(vertex);
    }

    /// Vertices whose load is not positive never come out.
    std::optional<std::uint32_t> pop() {
        while (!heap_.empty() || top_ > 0) {
            if (heap_.empty()) {
                for (std::uint32_t vertex = heads_[--top_]; vertex != none;) file(std::exchange(vertex, next_[vertex]));
                continue;
            }
            const Ranked best = heap_.top();
            heap_.pop();
            if (best.key == loads_[best.vertex]) return best.vertex;
            file(best.vertex);
        }
        return std::nullopt;
    }

private:
    static constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

    std::size_t bucket_of(std::int64_t load) const { return static_cast<std::size_t>(load) >> shift_; }

    void file(std::uint32_t vertex) {
        const std::int64_t load = loads_[vertex];
        if (load <= 0) return;
        if (bucket_of(load) == top_)
            heap_.push({load, vertex});
        else
            next_[vertex] = std::exchange(heads_[bucket_of(load)], vertex);
    }

    std::span<const std::int64_t> loads_;
    std::vector<std::uint32_t> next_;
    std::vector<std::uint32_t> heads_;
    std::priority_queue<Ranked> heap_;
    std::size_t top_ = 0;
    unsigned shift_ = 0;
};

}  // namespace

std::vector<std::int64_t> measure_loads(const ConflictGraph& graph, std::span<const std::int32_t> weights) {
    std::vector<std::int64_t> loads(graph.size());
    for_each_index(graph.size(), least_vertices_per_task, [&](std::size_t vertex) {
        std::int64_t load = 0;
        for (const std::uint32_t other : graph.neighbours(static_cast<std::uint32_t>(vertex))) load += weights[other];
        loads[vertex] = load;
    });
    return loads;
}

WorkingSet delete_until_independent(const ConflictGraph& graph, std::span<const std::int32_t> weights,
                                    std::vector<std::int64_t> loads, std::span<const std::uint32_t> banned) {
    // A deleted vertex has a negative load, so those that end at 0 are the set.
    const auto erase = [&](std::uint32_t vertex) {
        const std::int64_t weight = weights[vertex];
        for (const std::uint32_t other : graph.neighbours(vertex)) loads[other] -= weight;
        loads[vertex] = -1;
    };
    for (const std::uint32_t vertex : banned) erase(vertex);
    LoadQueue queue(loads);
    while (const auto vertex = queue.pop()) erase(*vertex);

    WorkingSet set(graph, weights);
    for (std::uint32_t vertex = 0; vertex < graph.size(); ++vertex)
        if (loads[vertex] == 0) set.add(vertex);
    return set;
}

void add_and_exchange(WorkingSet& set, std::span<const std::uint32_t> banned) {
    // Any addition ranks above any exchange.
    constexpr std::int64_t addition = std::numeric_limits<std::int32_t>::max();
    const auto rank = [&](std::uint32_t vertex) {
        return set.gain(vertex) + (set.gain(vertex) == set.weight_of(vertex) ? addition : 0);
    };
    std::priority_queue<Ranked> offers;
    const auto offer = [&](std::uint32_t vertex, std::int64_t gain) {
        if (gain > 0) offers.push({rank(vertex), vertex});
    };
    for (std::uint32_t vertex = 0; vertex < set.graph().size(); ++vertex) offer(vertex, set.gain(vertex));

    std::vector<std::uint32_t> blockers;
    while (!offers.empty()) {
        const Ranked best = offers.top();
        offers.pop();
        if (best.key != rank(best.vertex)) {
            offer(best.vertex, set.gain(best.vertex));
            continue;
        }
        if (std::find(banned.begin(), banned.end(), best.vertex) != banned.end()) continue;
        blockers.clear();
        set.for_each_blocker(best.vertex, [&](std::uint32_t member) { blockers.push_back(member); });
        if (blockers.size() > 1) continue;
        set.add(best.vertex);
        if (!blockers.empty()) set.remove(blockers.front(), offer);
    }
}

WorkingSet restart_in_turn(const ConflictGraph& graph, std::span<const std::int32_t> weights,
                           const std::vector<std::int64_t>& loads, std::uint32_t runs) {
    WorkingSet best(graph, weights);
    std::vector<std::uint32_t> banned;
    std::vector<std::int64_t> loads_left = loads;
    while (banned.size() < std::min(runs, graph.size())) {
        WorkingSet set = delete_until_independent(graph, weights, loads, banned);
        const std::vector<std::uint32_t> kept = set.members();
        add_and_exchange(set, banned);
        if (set.weight() > best.weight()) best = std::move(set);
        const std::uint32_t ban = *std::max_element(
            kept.begin(), kept.end(),
            [&](std::uint32_t left, std::uint32_t right) { return loads_left[left] < loads_left[right]; });
        for (const std::uint32_t other : graph.neighbours(ban)) loads_left[other] -= weights[ban];
        banned.push_back(ban);
    }
    return best;
}

std::vector<std::uint32_t> choose_bans(const ConflictGraph& graph, std::span<const std::int32_t> weights,
                                       std::span<const std::int64_t> loads, std::uint32_t count) {
    if (count == 0) return {};
    // Step 1 tends to keep the vertices with the least load. Banning one with no neighbours would change nothing else.
    std::vector<std::uint32_t> order(graph.size());
    std::iota(order.begin(), order.end(), 0U);
    std::erase_if(order, [&](std::uint32_t vertex) { return loads[vertex] == 0; });
    const auto looked_at = static_cast<std::ptrdiff_t>(std::min(order.size(), count * candidates_per_ban));
    std::partial_sort(
        order.begin(), order.begin() + looked_at, order.end(), [&](std::uint32_t left, std::uint32_t right) {
            return std::tie(loads[left], weights[right], left) < std::tie(loads[right], weights[left], right);
        });
    order.resize(looked_at);

    std::vector<std::uint32_t> bans;
    std::vector<bool> blocked(graph.size());
    for (const std::uint32_t vertex : order) {
        if (blocked[vertex]) continue;
        bans.push_back(vertex);
        for (const std::uint32_t other : graph.neighbours(vertex)) blocked[other] = true;
    }
    bans.resize(std::min<std::size_t>(bans.size(), count));
    return bans;
}

}  // namespace weft
