#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <vector>

#include "batch/plan/plan.h"
#include "batch/run/machine.h"

namespace weft::batch {

using Machines = std::vector<std::unique_ptr<Machine>>;

struct DispatchHooks {
    std::function<void(EndedJob)> on_end;
    /// With the jobs that are running then.
    std::function<void(const std::vector<std::size_t>&)> on_stop;
    /// After each look at the machines, whether or not a job has ended.
    std::function<void()> on_look;
};

/// Runs the `waiting` jobs, largest first, as cores come free. Once `stop` is set it starts no more, and returns when
/// those that run have left their best results.
void dispatch(const std::vector<PlannedJob>& jobs, std::vector<std::size_t> waiting, const Machines& machines,
              const std::atomic<bool>& stop, const DispatchHooks& hooks);

}  // namespace weft::batch
