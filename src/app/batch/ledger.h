#pragma once

#include <optional>
#include <vector>

#include "app/batch/output_folder.h"
#include "app/batch/plan.h"

namespace weft::batch {

/// Knows how each job went, and keeps each design's best result in the output folder.
class Ledger {
public:
    /// Takes over what earlier runs finished.
    Ledger(const Plan& plan, const OutputFolder& folder);

    const std::vector<JobRow>& rows() const { return rows_; }
    const std::vector<std::string>& warnings() const { return warnings_; }
    std::vector<std::size_t> waiting_jobs() const;
    void enter(std::size_t job, JobRow outcome);

private:
    /// Returns whether it is its design's best so far.
    bool note(std::size_t job, JobRow outcome);
    void keep_best(std::size_t design) const;

    const Plan& plan_;
    const OutputFolder& folder_;
    std::vector<JobRow> rows_;
    std::vector<std::optional<std::size_t>> best_jobs_;
    std::vector<std::string> warnings_;
};

}  // namespace weft::batch
