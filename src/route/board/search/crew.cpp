#include "route/board/search/crew.h"

#include <list>
#include <numeric>

#include "kernels/parallel.h"
#include "route/search_log.h"

namespace weft::pcb {
namespace {

/// A batch takes jobs whose boxes are apart, and then others until it has the least size. More keep more threads
/// busy, but see less of each other.
constexpr std::size_t least_batch = 16;
constexpr std::size_t most_batch = 64;
constexpr std::size_t look_ahead = 192;

std::vector<Crew::Call> next_batch(std::list<Crew::Call>& waiting, std::size_t total) {
    std::vector<Crew::Call> batch;
    const std::size_t least = std::clamp<std::size_t>(total / 4, 2, least_batch);
    for (const bool may_overlap : {false, true}) {
        std::size_t seen = 0;
        for (auto call = waiting.begin();
             call != waiting.end() && seen++ < look_ahead && batch.size() < (may_overlap ? least : most_batch);) {
            const auto hinders = [&](const Crew::Call& other) {
                return std::ranges::binary_search(call->rivals, other.job) ||
                       (!may_overlap && other.box.meets(call->box));
            };
            if (std::ranges::any_of(batch, hinders)) {
                ++call;
                continue;
            }
            batch.push_back(std::move(*call));
            call = waiting.erase(call);
        }
    }
    return batch;
}

}  // namespace

Box box_of(const Job& job) {
    Box box{job.task->anchors[0].at, job.task->anchors[0].at};
    for (const Anchor& anchor : job.task->anchors) box = box.including(anchor.at);
    return box;
}

Crew::Crew(BoardState& state, Plan& plan)
    : state_(state),
      plan_(plan),
      searches_([this] { return PathSearch(state_, [this] { return plan_.is_overdue(); }); }) {}

std::vector<Crew::Proposal> Crew::propose(const std::vector<Call>& batch) {
    std::vector<Proposal> proposals(batch.size());
    // The largest start first, so that no thread is left with one at the end.
    std::vector<std::size_t> order(batch.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater{}, [&](std::size_t k) {
        const Vec size = batch[k].box.high - batch[k].box.low;
        return size.x + size.y;
    });
    const auto take_turns = [&](const std::vector<std::string>* trails) {
        for_each_task(batch.size(), [&](std::size_t number) {
            const std::size_t k = order[number];
            Searcher searcher(searches_.local(), batch[k].job,
                              trails != nullptr ? std::optional<std::string_view>((*trails)[k]) : std::nullopt);
            proposals[k].solution = take_turn(state_, searcher, batch[k].turn);
            proposals[k].trail = searcher.take_trail();
            proposals[k].work = searcher.work();
        });
    };
    SearchLog* const log = plan_.log();
    std::uint64_t hash = 0;
    for (const Call& call : batch) hash = scramble(hash + 1 + call.job);
    const auto mark = static_cast<std::int64_t>(hash >> 37U);
    const auto recall = [&](Unpacker& bytes) {
        std::vector<std::string> trails(batch.size());
        for (std::string& trail : trails) trail = bytes.text();
        take_turns(&trails);
    };
    if (log != nullptr && log->recall(mark, recall)) return proposals;
    take_turns(nullptr);
    // A search that was cut short has found nothing worth keeping.
    if (plan_.must_stop()) return {};
    if (log != nullptr)
        log->note(mark, [&](std::string& bytes) {
            for (const Proposal& proposal : proposals) pack_text(bytes, proposal.trail);
        });
    return proposals;
}

std::vector<JobId> Crew::run(std::vector<Call> calls) {
    const std::size_t total = calls.size();
    std::list<Call> waiting(std::make_move_iterator(calls.begin()), std::make_move_iterator(calls.end()));
    std::vector<JobId> changed;
    while (!waiting.empty() && !plan_.must_stop()) {
        std::vector<Call> batch = next_batch(waiting, total);
        std::vector<Proposal> proposals = propose(batch);
        const std::size_t known = changed.size();
        for (std::size_t k = 0; k < proposals.size(); ++k) {
            work_ += proposals[k].work;
            if (!proposals[k].solution) continue;
            const Turn& turn = batch[k].turn;
            if (turn.prices.overlap == Prices::Overlap::forbidden && turn.aim != Turn::Aim::give_up &&
                !is_clear(state_, batch[k].job, *proposals[k].solution)) {
                // One that loses to the very state that it saw would lose for ever.
                if (changed.size() > known && turn.aim == Turn::Aim::complete) waiting.push_back(std::move(batch[k]));
                continue;
            }
            state_.solve(batch[k].job, std::move(proposals[k].solution));
            changed.push_back(batch[k].job);
        }
        plan_.show(state_);
    }
    return changed;
}

}  // namespace weft::pcb
