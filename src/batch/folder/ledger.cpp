#include "batch/folder/ledger.h"

#include <utility>

namespace weft::batch {

Ledger::Ledger(const Plan& plan, OutputFolder& folder)
    : plan_(plan), folder_(folder), rows_(plan.rows), best_jobs_(plan.results.size()) {
    for (const std::size_t job : waiting_jobs()) {
        if (std::optional<JobRow> record = plan.jobs[job].job.sound_record())
            note(job, std::move(*record));
        else
            folder.rescue_result(plan.jobs[job].job);
    }
    folder.clear_results(plan.results, rows_);
    for (std::size_t design = 0; design < best_jobs_.size(); ++design) keep_best(design);
}

std::vector<std::size_t> Ledger::waiting_jobs() const {
    std::vector<std::size_t> jobs;
    for (std::size_t job = 0; job < rows_.size(); ++job)
        if (rows_[job].status == status::not_run || rows_[job].status == status::interrupted) jobs.push_back(job);
    return jobs;
}

void Ledger::enter(std::size_t job, JobRow outcome) {
    if (note(job, std::move(outcome))) keep_best(plan_.jobs[job].design);
}

bool Ledger::note(std::size_t job, JobRow outcome) {
    JobRow& row = rows_[job];
    outcome.design = row.design;
    outcome.options = row.options;
    outcome.job = row.job;
    row = std::move(outcome);
    const std::size_t design = plan_.jobs[job].design;
    if (best_jobs_[design] != job) return compete(job);

    // It replaces its own interrupted result, which may have been better.
    best_jobs_[design].reset();
    for (std::size_t rival = 0; rival < rows_.size(); ++rival)
        if (plan_.jobs[rival].design == design) compete(rival);
    return true;
}

bool Ledger::compete(std::size_t job) {
    JobRow& row = rows_[job];
    if (!row.has_result()) return false;
    const std::size_t design = plan_.jobs[job].design;
    std::optional<std::size_t>& best = best_jobs_[design];
    if (best) {
        // A tie goes to the job that was planned first, so that the order of ending has no say.
        const std::weak_ordering order = rank_results(row, rows_[*best]);
        if (std::is_gt(order) || (std::is_eq(order) && *best < job)) return false;
        rows_[*best].result.clear();
    }
    best = job;
    row.result = plan_.results[design];
    return true;
}

void Ledger::keep_best(std::size_t design) const {
    if (best_jobs_[design]) folder_.keep_result(plan_.results[design], plan_.jobs[*best_jobs_[design]].job);
}

}  // namespace weft::batch
