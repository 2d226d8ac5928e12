#include "route/board/search/crew.h"

#include <map>

#include "kernels/threads/parallel.h"
#include "route/common/search_log.h"

namespace weft::pcb {
namespace {

/// A shift takes jobs whose boxes are apart, and then others until it has the least size. More keep more threads
/// busy, but see less of each other.
constexpr std::size_t least_shift = 32;
constexpr std::size_t most_shift = 96;
/// So many shifts at least share the calls, so that most of them see what others have done.
constexpr std::size_t least_shifts = 4;
constexpr std::size_t look_ahead = 96;

/// The trails that an earlier run has left for the calls that `mark` stands for, by ticket.
std::map<std::uint32_t, std::string> recall_trails(SearchLog* log, std::int64_t mark) {
    std::map<std::uint32_t, std::string> trails;
    const auto read = [&](Unpacker& bytes) {
        const auto ticket = bytes.below<std::uint32_t>(std::numeric_limits<std::uint32_t>::max());
        trails[ticket] = bytes.text();
    };
    if (log != nullptr) log->recall_all(mark, read);
    return trails;
}

}  // namespace

std::vector<Crew::Call> Crew::admit(std::list<Call>& waiting, const std::list<Worker>& busy, std::size_t total) {
    std::vector<Call> admitted;
    const std::size_t least = std::clamp<std::size_t>(total / least_shifts, 2, least_shift);
    for (const bool may_overlap : {false, true}) {
        std::size_t seen = 0;
        for (auto call = waiting.begin(); call != waiting.end() && seen++ < look_ahead &&
                                          busy.size() + admitted.size() < (may_overlap ? least : most_shift);) {
            const auto hinders = [&](const Call& other) {
                return (!may_overlap && other.box.meets(call->box)) ||
                       std::ranges::binary_search(call->rivals, other.job);
            };
            if (std::ranges::any_of(busy, hinders, &Worker::call) || std::ranges::any_of(admitted, hinders)) {
                ++call;
                continue;
            }
            admitted.push_back(std::move(*call));
            call = waiting.erase(call);
        }
    }
    return admitted;
}

void Crew::work_a_slice(Worker& worker) {
    const auto take_its_turn = [this, &worker] {
        const auto pause = [&] {
            worker.desk->fiber.pause();
            return !plan_.is_overdue();
        };
        Searcher searcher(worker.desk->search, worker.call.job, pause, worker.known_trail);
        worker.proposal = take_turn(state_, searcher, worker.call.turn);
        worker.trail = searcher.take_trail();
        worker.work = searcher.work();
    };
    const bool begins = !worker.desk;
    if (const std::scoped_lock lock(desks_mutex_); begins && !free_desks_.empty()) {
        // The last to be freed is still in the cache.
        worker.desk = std::move(free_desks_.back());
        free_desks_.pop_back();
    }
    if (!worker.desk) worker.desk = std::make_unique<Desk>(state_);
    if (begins ? worker.desk->fiber.start(take_its_turn) : worker.desk->fiber.resume()) {
        const std::scoped_lock lock(desks_mutex_);
        free_desks_.push_back(std::move(worker.desk));
    }
}

bool Crew::draw(Worker& worker) {
    const Turn& turn = worker.call.turn;
    if (turn.prices.overlap == Prices::Overlap::forbidden && turn.aim != Turn::Aim::give_up &&
        !is_clear(state_, worker.call.job, *worker.proposal))
        return false;
    state_.solve(worker.call.job, std::move(worker.proposal));
    return true;
}

std::vector<JobId> Crew::run(std::vector<Call> calls) {
    if (calls.empty() || plan_.must_stop()) return {};
    std::uint64_t hash = ++runs_;
    for (const Call& call : calls) hash = scramble(hash + 1 + call.job);
    const auto mark = static_cast<std::int64_t>(hash >> 37U);
    const std::map<std::uint32_t, std::string> trails = recall_trails(plan_.log(), mark);

    std::list<Call> waiting(std::make_move_iterator(calls.begin()), std::make_move_iterator(calls.end()));
    std::list<Worker> busy;
    std::vector<JobId> changed;
    for (std::uint32_t tickets = 0; !waiting.empty() || !busy.empty();) {
        for (Call& call : admit(waiting, busy, calls.size())) {
            Worker& worker = busy.emplace_back(Worker{std::move(call), tickets++, changed.size()});
            if (const auto trail = trails.find(worker.ticket); trail != trails.end())
                worker.known_trail = trail->second;
        }
        std::vector<Worker*> shift;
        for (Worker& worker : busy) shift.push_back(&worker);
        for_each_task(shift.size(), [&](std::size_t k) { work_a_slice(*shift[k]); });
        if (plan_.must_stop()) {
            // Their searches give up at once.
            for (Worker& worker : busy)
                while (worker.desk) work_a_slice(worker);
            break;
        }
        for (Worker& worker : busy) {
            if (worker.desk) continue;
            work_ += worker.work;
            if (plan_.log() != nullptr && !trails.contains(worker.ticket))
                plan_.log()->note(mark, [&](std::string& bytes) {
                    pack(bytes, worker.ticket);
                    pack_text(bytes, worker.trail);
                });
            if (!worker.proposal) continue;
            // One that loses to the very state that it saw would lose for ever.
            if (draw(worker))
                changed.push_back(worker.call.job);
            else if (changed.size() > worker.changes_before && worker.call.turn.aim == Turn::Aim::complete)
                waiting.push_back(std::move(worker.call));
        }
        busy.remove_if([](const Worker& worker) { return !worker.desk; });
        plan_.show(state_);
    }
    return changed;
}

}  // namespace weft::pcb
