#pragma once

#include <optional>
#include <vector>

#include "batch/folder/output_folder.h"
#include "batch/plan/plan.h"

namespace weft::batch {

/// Knows how each job went, and keeps each design's best result in the output folder.
class Ledger {
public:
    /// Takes over the results of earlier runs, finished or not.
    Ledger(const Plan& plan, OutputFolder& folder);

    const std::vector<JobRow>& rows() const { return rows_; }
    std::vector<std::size_t> waiting_jobs() const;
    void enter(std::size_t job, JobRow outcome);
    /// For a job that is told to stop, and may never be heard of again.
    void mark_interrupted(std::size_t job) { rows_[job].status = status::interrupted; }

private:
    /// Returns whether its design's best result has changed.
    bool note(std::size_t job, JobRow outcome);
    /// Makes it its design's best if it is better, and returns whether.
    bool compete(std::size_t job);
    void keep_best(std::size_t design) const;

    const Plan& plan_;
    OutputFolder& folder_;
    std::vector<JobRow> rows_;
    std::vector<std::optional<std::size_t>> best_jobs_;
};

}  // namespace weft::batch
