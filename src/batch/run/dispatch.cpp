#include "batch/run/dispatch.h"

#include <algorithm>
#include <numeric>
#include <thread>

#include "io/error.h"

namespace weft::batch {
namespace {

class Dispatcher {
public:
    Dispatcher(const std::vector<PlannedJob>& jobs, std::vector<std::size_t> waiting, const Machines& machines)
        : jobs_(jobs), machines_(machines), waiting_(std::move(waiting)) {
        std::ranges::stable_sort(waiting_, std::greater(), [&](std::size_t job) { return jobs[job].cost; });
        cost_from_.resize(waiting_.size() + 1);
        for (std::size_t k = waiting_.size(); k-- > 0;) cost_from_[k] = cost_from_[k + 1] + jobs[waiting_[k]].cost;
        for (const auto& machine : machines) free_cores_.push_back(machine->cores());
    }

    bool has_waiting() const { return next_ < waiting_.size(); }
    bool has_running() const { return !threads_of_running_.empty(); }

    std::vector<std::size_t> running() const {
        std::vector<std::size_t> jobs;
        jobs.reserve(threads_of_running_.size());
        for (const auto& [job, threads] : threads_of_running_) jobs.push_back(job);
        return jobs;
    }

    /// Jobs side by side use cores better than threads do. So a job has more than one only where it is a large share of
    /// what waits: where one design dwarfs the rest, or there are fewer jobs than cores.
    void fill_cores() {
        for (; has_waiting(); ++next_) {
            const auto roomiest = std::ranges::max_element(free_cores_);
            if (*roomiest == 0) return;
            const std::size_t job = waiting_[next_];
            const double share = jobs_[job].cost / cost_from_[next_];
            const int free = std::accumulate(free_cores_.begin(), free_cores_.end(), 0);
            const int threads = std::clamp(static_cast<int>(share * free), 1, *roomiest);
            machines_[roomiest - free_cores_.begin()]->start(job, jobs_[job].job, threads);
            *roomiest -= threads;
            threads_of_running_[job] = threads;
        }
    }

    std::vector<EndedJob> collect() {
        std::vector<EndedJob> ended;
        for (std::size_t k = 0; k < machines_.size(); ++k) {
            for (EndedJob& job : machines_[k]->collect()) {
                free_cores_[k] += threads_of_running_.extract(job.number).mapped();
                ended.push_back(std::move(job));
            }
        }
        return ended;
    }

private:
    const std::vector<PlannedJob>& jobs_;
    const Machines& machines_;
    std::vector<std::size_t> waiting_;
    std::vector<double> cost_from_;  ///< of the waiting jobs from this place on
    std::size_t next_ = 0;
    std::vector<int> free_cores_;
    std::map<std::size_t, int> threads_of_running_;
};

}  // namespace

void dispatch(const std::vector<PlannedJob>& jobs, std::vector<std::size_t> waiting, const Machines& machines,
              const std::atomic<bool>& stop, const DispatchHooks& hooks) {
    Dispatcher dispatcher(jobs, std::move(waiting), machines);
    const auto take_ended = [&] {
        std::vector<EndedJob> ended = dispatcher.collect();
        if (ended.empty()) std::this_thread::sleep_for(nap);
        for (EndedJob& job : ended) hooks.on_end(std::move(job));
        hooks.on_look();
    };
    while (!stop && std::ranges::none_of(machines, &Machine::wants_to_stop)) {
        dispatcher.fill_cores();
        if (!dispatcher.has_running()) return;
        take_ended();
    }
    for (const auto& machine : machines) machine->stop();
    hooks.on_stop(dispatcher.running());
    Stopwatch stopwatch;
    for (double waited = 0; dispatcher.has_running(); waited += stopwatch.lap()) {
        if (waited > 2 * seconds_to_wind_up) throw MachineError("a rank does not answer");
        take_ended();
    }
}

}  // namespace weft::batch
