#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "kernels/selection/independent_set.h"
#include "kernels/threads/parallel.h"
#include "kernels/threads/phased_blocks.h"
#include "route/common/plan.h"
#include "route/module/state/space.h"
#include "route/module/top_down/thoroughness.h"

namespace weft {

/// Larger blocks choose better and clash less, but cost more for each connection. They grow from the least size once
/// there are enough of them to feed many threads.
inline constexpr std::size_t least_block_size = 128;
inline constexpr std::size_t most_block_size = 1024;
inline constexpr std::size_t enough_blocks = 256;

/// A connection that was open when the stage began, and the pattern that it has so far.
template <Space F>
struct PatternChoice {
    ConnectionId id{};
    std::optional<typename F::Pattern> pattern;
};

/// The cheap wires of some connections, as the vertices of a conflict graph.
template <Space F>
struct Candidates {
    std::vector<std::uint32_t> owners;  ///< indices of choices
    std::vector<typename F::Pattern> patterns;
    std::vector<std::int32_t> weights;
    std::vector<Claim> claims;
    std::vector<std::uint32_t> incumbents;  ///< the vertices of the patterns chosen before
    std::uint32_t track_count = 0;

    ConflictGraph conflicts() const { return {static_cast<std::uint32_t>(owners.size()), track_count, claims}; }

    void append(const Candidates& part) {
        const auto first = static_cast<std::uint32_t>(owners.size());
        owners.insert(owners.end(), part.owners.begin(), part.owners.end());
        patterns.insert(patterns.end(), part.patterns.begin(), part.patterns.end());
        weights.insert(weights.end(), part.weights.begin(), part.weights.end());
        for (const Claim& claim : part.claims)
            claims.push_back({first + claim.vertex, claim.track, claim.first, claim.last});
        for (const std::uint32_t vertex : part.incumbents) incumbents.push_back(first + vertex);
    }
};

/// Chooses and claims patterns for the open connections of a pair.
template <Space F>
class PatternStage {
public:
    PatternStage(F& space, Plan& plan) : space_(&space), plan_(&plan) {
        const std::vector<ConnectionId> open = space.open();
        choices_.reserve(open.size());
        for (const ConnectionId id : open) choices_.push_back({id, std::nullopt});
    }

    void run() {
        Block all(choices_.size());
        std::iota(all.begin(), all.end(), 0U);
        const Tally tally = all.size() <= how_.most_in_one_graph ? choose_at_once(all) : choose_in_blocks(all);
        plan_->record("select", {tally.after_deletion, "weight after deletion"});
        plan_->record("select", {tally.after_exchange - tally.after_deletion, "weight gained by add and exchange"});
        plan_->record("select", {tally.after_restarts - tally.after_exchange, "weight gained by restarts"});
        plan_->record("select", {tally.weight - tally.after_restarts, "weight gained by local search"});
    }

private:
    /// The figures of one selection, or the sum of several.
    struct Tally {
        std::int64_t candidates = 0;
        std::int64_t edges = 0;
        std::int64_t after_deletion = 0;
        std::int64_t after_exchange = 0;
        std::int64_t after_restarts = 0;
        std::int64_t weight = 0;

        Tally operator+(const Tally& other) const {
            return {candidates + other.candidates,         edges + other.edges,
                    after_deletion + other.after_deletion, after_exchange + other.after_exchange,
                    after_restarts + other.after_restarts, weight + other.weight};
        }
    };

    SelectionEffort effort(std::uint32_t restarts, std::uint32_t moves, bool alone) const {
        return {restarts, plan_->has(Stage::local_search) ? moves : 0, plan_->options().seed, alone};
    }

    Tally choose_at_once(const Block& all) {
        constexpr std::size_t part_size = 64;  // connections to a task
        std::vector<Candidates<F>> parts((all.size() + part_size - 1) / part_size);
        for_each_task(parts.size(), [&](std::size_t part) {
            const auto rest = std::span(all).subspan(part * part_size);
            parts[part] = list(rest.first(std::min(rest.size(), part_size)));
        });
        Candidates<F> candidates = list({});
        for (const Candidates<F>& part : parts) candidates.append(part);
        plan_->record("patterns", {std::ssize(candidates.owners), "candidates"});

        const ConflictGraph conflicts = candidates.conflicts();
        plan_->record("conflicts", {static_cast<std::int64_t>(conflicts.edge_count()), "edges"});

        const Tally tally = select(candidates, conflicts, effort(how_.restarts, how_.moves, true));
        claim(all);
        return tally;
    }

    /// Where the shorter half has been placed first, it may move aside when all choose.
    Tally choose_in_blocks(const Block& all) {
        const Tally rough = how_.places_shorter_half_first ? sweep(shorter_half()) : Tally{};
        const Tally tally = plan_->must_stop() ? Tally{} : sweep(all);
        plan_->record("patterns", {rough.candidates + tally.candidates, "candidates"});
        plan_->record("conflicts", {rough.edges + tally.edges, "edges"});
        return tally;
    }

    Block shorter_half() const {
        std::vector<std::pair<std::int64_t, std::uint32_t>> spans(choices_.size());
        for_each_index(spans.size(), lookups_per_task, [&](std::size_t k) {
            spans[k] = {space_->span(choices_[k].id), static_cast<std::uint32_t>(k)};
        });
        const auto middle = spans.begin() + std::ssize(spans) / 2;
        std::nth_element(spans.begin(), middle, spans.end());
        Block half(spans.size() / 2);
        std::transform(spans.begin(), middle, half.begin(), [](const auto& entry) { return entry.second; });
        return half;
    }

    /// Each block gives up its wires and chooses afresh around all others, in a conflict graph of its own. The blocks
    /// of a phase choose at once and claim in order; the few wires that then clash are left to later stages.
    Tally sweep(const Block& members) {
        std::vector<Located> places(members.size());
        for_each_index(places.size(), lookups_per_task, [&](std::size_t k) {
            places[k] = {space_->centre(choices_[members[k]].id), members[k]};
        });
        const std::size_t block_size =
            std::clamp(members.size() / enough_blocks + 1, least_block_size, most_block_size);
        const std::vector<Phase> phases = deal_into_phases(std::move(places), block_size);
        Tally sum;
        release(phases.front());
        // A sweep is short and is not cut off: a stop would lose the wires that were given up.
        for (std::size_t phase = 0; phase < phases.size(); ++phase) {
            sum = sum + choose(phases[phase], phase + 1 < phases.size() ? phases[phase + 1] : Phase{});
            for (const Block& block : phases[phase]) claim(block);
        }
        return sum;
    }

    Tally choose(const Phase& phase, const Phase& next) {
        std::vector<Candidates<F>> listed(phase.size());
        for_each_task(phase.size(), [&](std::size_t block) {
            listed[block] = list(phase[block]);
            for (const std::uint32_t k : phase[block]) choices_[k].pattern.reset();
        });
        // Largest first, so that the threads finish together.
        std::sort(listed.begin(), listed.end(), [](const Candidates<F>& left, const Candidates<F>& right) {
            return left.claims.size() > right.claims.size();
        });
        const SelectionEffort block_effort = effort(1, how_.block_moves, false);
        std::vector<Tally> tallies(phase.size());
        for_each_task(1 + phase.size(), [&](std::size_t task) {
            // Selection does not read the space, so one task can clear it for the next phase meanwhile.
            if (task == 0) return release(next);
            const Candidates<F> candidates = std::move(listed[task - 1]);
            tallies[task - 1] = select(candidates, candidates.conflicts(), block_effort);
        });
        return std::accumulate(tallies.begin(), tallies.end(), Tally{});
    }

    Candidates<F> list(std::span<const std::uint32_t> members) const {
        const F& space = *space_;
        Candidates<F> listed;
        listed.track_count = space.track_count() + static_cast<std::uint32_t>(choices_.size());
        for (const std::uint32_t k : members) {
            space.list_patterns(choices_[k].id, listed.patterns);
            if (const auto& pattern = choices_[k].pattern) {
                listed.incumbents.push_back(static_cast<std::uint32_t>(listed.patterns.size()));
                listed.patterns.push_back(*pattern);
            }
            for (auto vertex = static_cast<std::uint32_t>(listed.owners.size()); vertex < listed.patterns.size();
                 ++vertex) {
                listed.owners.push_back(k);
                listed.weights.push_back(space.describe(listed.patterns[vertex], vertex, listed.claims));
                // A connection takes one wire: its candidates meet on a track of its own.
                listed.claims.push_back({vertex, space.track_count() + k, 0, 0});
            }
        }
        return listed;
    }

    Tally select(const Candidates<F>& candidates, const ConflictGraph& conflicts, const SelectionEffort& how) {
        const Selection selection = select_heaviest(conflicts, candidates.weights, how, candidates.incumbents);
        for (const std::uint32_t vertex : selection.vertices)
            choices_[candidates.owners[vertex]].pattern = candidates.patterns[vertex];
        return {conflicts.size(),         static_cast<std::int64_t>(conflicts.edge_count()),
                selection.after_deletion, selection.after_exchange,
                selection.after_restarts, selection.weight};
    }

    void release(const Phase& phase) {
        for (const Block& block : phase)
            for (const std::uint32_t k : block)
                if (choices_[k].pattern) space_->release(choices_[k].id);
    }

    void claim(const Block& block) {
        for (const std::uint32_t k : block)
            if (auto& [id, pattern] = choices_[k]; pattern && !space_->claim_pattern(id, *pattern)) pattern.reset();
    }

    static constexpr std::size_t lookups_per_task = 1024;

    F* space_;
    Plan* plan_;
    Thoroughness how_ = Thoroughness::of(plan_->options().effort);
    std::vector<PatternChoice<F>> choices_;
};

/// Wires a heavy set of candidates that do not conflict.
template <Space F>
void route_patterns(F& space, Plan& plan) {
    PatternStage<F>(space, plan).run();
}

}  // namespace weft
