#pragma once

#include <list>
#include <mutex>

#include "kernels/threads/fiber.h"
#include "route/board/search/turn.h"
#include "route/common/plan.h"

namespace weft::pcb {

/// Gives jobs their turns, many at a time. In a shift, each turn searches for a slice of work against the state as it
/// stands, all in parallel. Those that have ended are then drawn in order, and others take their places. Slices are
/// counted in nodes, so the result does not depend on the number of threads, and no long search keeps a thread waiting.
class Crew {
public:
    struct Call {
        JobId job = no_job;
        Turn turn;
        Box box;                      ///< where it will work, as far as is known
        std::vector<JobId> rivals{};  ///< sorted. It does not work while they do, or both would give way.
    };

    Crew(BoardState& state, Plan& plan) : state_(state), plan_(plan) {}

    /// Until the plan must stop. Returns the jobs that have changed.
    std::vector<JobId> run(std::vector<Call> calls);
    /// Nodes expanded so far, which is how effort is counted.
    std::int64_t work() const { return work_; }

private:
    /// What a turn needs while it lasts.
    struct Desk {
        explicit Desk(const BoardState& state) : search(state) {}

        PathSearch search;
        Fiber fiber;
    };
    struct Worker {
        Call call;
        std::uint32_t ticket = 0;        ///< counts the turns of a run as they begin
        std::size_t changes_before = 0;  ///< of that run
        std::string_view known_trail{};
        std::unique_ptr<Desk> desk{};  ///< while it has paused
        std::shared_ptr<const Solution> proposal{};
        std::string trail{};
        std::int64_t work = 0;
    };

    /// The next of the waiting calls that may begin beside these.
    static std::vector<Call> admit(std::list<Call>& waiting, const std::list<Worker>& busy, std::size_t total);
    void work_a_slice(Worker& worker);
    /// False if others have taken its room meanwhile.
    bool draw(Worker& worker);

    BoardState& state_;
    Plan& plan_;
    std::mutex desks_mutex_;
    std::vector<std::unique_ptr<Desk>> free_desks_;
    std::int64_t work_ = 0;
    std::uint64_t runs_ = 0;
};

}  // namespace weft::pcb
