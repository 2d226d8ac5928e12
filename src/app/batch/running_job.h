#pragma once

#include <optional>

#include "app/batch/job.h"
#include "app/batch/process.h"
#include "app/stopwatch.h"

namespace weft::batch {

/// How long a job that is to stop may take to check and write its result.
inline constexpr double seconds_to_wind_up = 30;

/// A job in a process of its own, held to its limits.
class RunningJob {
public:
    RunningJob(Job job, int threads);

    /// Call this often. When the job has ended, it writes the record and returns it.
    std::optional<JobRow> poll();
    /// Asks for the best legal result so far.
    void stop();

private:
    void enforce_limits();
    void kill_for(std::string_view status, std::string message);
    JobRow judge(const Process::End& end) const;
    JobRow read_report(bool is_complete) const;

    Job job_;
    std::optional<Process> process_;
    Stopwatch stopwatch_;
    double seconds_ = 0;
    double next_memory_check_ = 0;
    std::optional<double> stopped_at_;
    std::optional<JobRow> failure_;
};

}  // namespace weft::batch
