#pragma once

#include <optional>

#include "batch/plan/job.h"
#include "batch/run/process.h"
#include "engine/stopwatch.h"

namespace weft::batch {

/// How long a job that is to stop may take to check and write its result.
inline constexpr double seconds_to_wind_up = 30;

/// A job in a process of its own, held to its limits.
class RunningJob {
public:
    RunningJob(const Job& job, int threads);

    /// Call this often. When the job has ended, it writes the record and returns it.
    std::optional<JobRow> poll();
    /// Asks for the best legal result so far.
    void stop();

private:
    void enforce_limits();
    void kill_for(std::string_view status, std::string message);
    JobRow judge(const Process::End& end) const;
    JobRow read_report(bool is_complete) const;
    /// Keeps the outcome, unless the earlier result is worth more. Returns the row of what the folder then holds.
    JobRow record(JobRow outcome) const;

    Job job_;
    std::optional<JobRow> earlier_;  ///< of an interrupted run
    Job attempt_;                    ///< the job, or after such a run its retry
    std::optional<Process> process_;
    Stopwatch stopwatch_;
    double seconds_ = 0;
    double memory_checked_at_ = 0;
    double most_memory_seen_ = NAN;
    std::optional<double> stopped_at_;
    std::optional<JobRow> failure_;
};

}  // namespace weft::batch
