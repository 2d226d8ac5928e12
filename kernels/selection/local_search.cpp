#include "kernels/selection/local_search.h"

#include <algorithm>
#include <bit>
#include <optional>
#include <utility>
#include <vector>

#include "kernels/random.h"
#include "kernels/threads/parallel.h"

namespace weft {
namespace {

/// A kick takes the best of this many random vertices. More waste fewer kicks, but keep trying the same ones.
constexpr std::uint32_t draws_per_kick = 8;
/// The greatest loss that a kick may leave at the start of a round, as a share of a member's mean weight. More
/// escapes deeper dead ends, but needs longer to settle.
constexpr double tolerated_share = 0.3;
/// More walkers feed more threads, but more of their gains clash.
constexpr std::uint32_t vertices_per_walker = 8192;
constexpr std::uint32_t most_walkers = 32;

struct Schedule {
    /// More let fewer gains clash, but each is a shorter walk, and the last step of pooling is not parallel.
    std::uint32_t rounds;
    /// Forced vertices before each walk. More finds sets far from the best so far, but leaves less time to improve it.
    std::uint32_t jolts;
};

constexpr Schedule many_fresh_walks{.rounds = 32, .jolts = 8};
constexpr Schedule few_long_walks{.rounds = 8, .jolts = 0};

/// Changes a set by kicks: force a vertex in, then make the gainful swaps that the evictions open, best first.
/// The evicted are not offered back, so one kick can trade a member for several lighter vertices.
class Walker {
public:
    explicit Walker(WorkingSet& set) : set_(set) {}

    /// The kick is undone if it loses more than `tolerance`.
    void kick(std::uint32_t vertex, std::int64_t tolerance) {
        const std::int64_t least_weight = set_.weight() - tolerance;
        flipped_.clear();
        for (std::optional next = vertex; next; next = best_offer()) swap_in(*next);
        if (set_.weight() >= least_weight) return;
        for (const std::uint32_t flipped : flipped_) set_.flip(flipped);
    }

    /// Forces a vertex in, whatever that loses.
    void jolt(std::uint32_t vertex) {
        if (!set_.holds(vertex)) swap_in(vertex);
        offers_.clear();
    }

private:
    void swap_in(std::uint32_t vertex) {
        const std::size_t first_evicted = flipped_.size();
        set_.for_each_blocker(vertex, [&](std::uint32_t member) { flipped_.push_back(member); });
        set_.add(vertex);
        for (const std::uint32_t member : std::span(flipped_).subspan(first_evicted)) {
            set_.remove(member, [&](std::uint32_t neighbour, std::int64_t gain) {
                if (gain > 0) offers_.push_back(neighbour);
            });
        }
        flipped_.push_back(vertex);
    }

    std::optional<std::uint32_t> best_offer() {
        std::erase_if(offers_, [&](std::uint32_t vertex) { return set_.gain(vertex) <= 0; });
        if (offers_.empty()) return std::nullopt;
        return *std::max_element(offers_.begin(), offers_.end(), [&](std::uint32_t left, std::uint32_t right) {
            return set_.gain(left) < set_.gain(right);
        });
    }

    WorkingSet& set_;
    std::vector<std::uint32_t> flipped_;
    std::vector<std::uint32_t> offers_;
};

/// All walkers leave from one set.
struct Round {
    const WorkingSet& start;
    std::uint64_t kicks_per_walker;
    std::uint32_t jolts;
    double tolerance;
    std::uint64_t seed;

    WorkingSet walk(std::uint32_t index) const {
        const std::uint32_t size = start.graph().size();
        Random random(seed, index);
        WorkingSet set = start;
        Walker walker(set);
        for (std::uint32_t left = jolts; left > 0; --left) walker.jolt(random.below(size));
        const double tolerance_per_kick = tolerance / static_cast<double>(kicks_per_walker);
        for (std::uint64_t left = kicks_per_walker; left > 0; --left) {
            std::optional<std::uint32_t> best;
            // Some kicks draw less, so that every vertex has a chance.
            for (std::uint32_t draws = 1 + left % (2 * draws_per_kick - 1); draws > 0; --draws) {
                const std::uint32_t vertex = random.below(size);
                if (!set.holds(vertex) && (!best || set.gain(vertex) > set.gain(*best))) best = vertex;
            }
            if (best) walker.kick(*best, static_cast<std::int64_t>(tolerance_per_kick * static_cast<double>(left)));
        }
        take_gains(set, start);
        return set;
    }

    /// Runs the walkers, a power of two of them, and pools their gains in a fixed order.
    WorkingSet pool(std::uint32_t walkers) const {
        std::vector<WorkingSet> sets(walkers);
        for_each_task(walkers, [&](std::size_t index) { sets[index] = walk(static_cast<std::uint32_t>(index)); });
        for (std::size_t stride = 2; stride <= walkers; stride *= 2)
            for_each_task(walkers / stride,
                          [&](std::size_t k) { take_gains(sets[k * stride], sets[k * stride + stride / 2]); });
        return std::move(sets.front());
    }
};

}  // namespace

void take_gains(WorkingSet& set, const WorkingSet& other) {
    std::vector<std::uint8_t> unvisited = set.differences(other);
    std::vector<std::uint32_t> piece;
    for (auto at = unvisited.begin(); (at = std::find(at, unvisited.end(), 1)) != unvisited.end();) {
        *at = 0;
        piece.assign(1, static_cast<std::uint32_t>(at - unvisited.begin()));
        std::int64_t gain = 0;
        for (std::size_t visited = 0; visited < piece.size(); ++visited) {
            const std::uint32_t vertex = piece[visited];
            gain += set.holds(vertex) ? -set.weight_of(vertex) : set.weight_of(vertex);
            for (const std::uint32_t neighbour : set.graph().neighbours(vertex)) {
                if (unvisited[neighbour] == 0) continue;
                unvisited[neighbour] = 0;
                piece.push_back(neighbour);
            }
        }
        if (gain <= 0) continue;
        for (const std::uint32_t vertex : piece) set.flip(vertex);
    }
}

WorkingSet search_locally(WorkingSet start, std::uint64_t moves, Walks walks, std::uint64_t seed) {
    const std::uint32_t size = start.graph().size();
    const std::uint32_t walkers = std::clamp(std::bit_floor(size / vertices_per_walker), 2U, most_walkers);
    const std::uint64_t kicks = moves / draws_per_kick;
    const double mean_weight = static_cast<double>(start.weight()) / static_cast<double>(start.members().size());
    const auto [rounds, jolts] = walks == Walks::many_fresh ? many_fresh_walks : few_long_walks;
    Random random(seed);
    for (std::uint32_t left = rounds; left > 0; --left) {
        const Round round{start, kicks / rounds / walkers, jolts, tolerated_share * mean_weight, random.next()};
        start = round.pool(walkers);
    }
    return start;
}

}  // namespace weft
