#pragma once

#include <oneapi/tbb/enumerable_thread_specific.h>

#include "route/board/search/turn.h"
#include "route/plan.h"

namespace weft::pcb {

/// Gives jobs their turns in batches. Those of a batch search in parallel against the state as it stands, and are then
/// drawn in order, so the result does not depend on the number of threads.
class Crew {
public:
    struct Call {
        JobId job = no_job;
        Turn turn;
        Box box;                      ///< where it will work, as far as is known
        std::vector<JobId> rivals{};  ///< sorted. It shares no batch with them, or both would give way.
    };

    Crew(BoardState& state, Plan& plan);

    /// Until the plan must stop. Returns the jobs that have changed.
    std::vector<JobId> run(std::vector<Call> calls);
    /// Nodes expanded so far, which is how effort is counted.
    std::int64_t work() const { return work_; }

private:
    struct Proposal {
        std::shared_ptr<const Solution> solution;
        std::string trail;
        std::int64_t work = 0;
    };

    std::vector<Proposal> propose(const std::vector<Call>& batch);

    BoardState& state_;
    Plan& plan_;
    tbb::enumerable_thread_specific<PathSearch> searches_;
    std::int64_t work_ = 0;
};

/// Holds the anchors of its task.
Box box_of(const Job& job);

}  // namespace weft::pcb
