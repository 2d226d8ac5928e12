#pragma once

#include <filesystem>
#include <vector>

#include "batch/plan/designs.h"
#include "batch/plan/job.h"

namespace weft::batch {

struct PlannedJob {
    Job job;
    std::size_t design = 0;
    double cost = 0;
};

struct Plan {
    /// For each design, the place of its best result within the output folder.
    std::vector<std::string> results;
    std::vector<PlannedJob> jobs;
    /// One for each job: not run, or refused where the file is no design.
    std::vector<JobRow> rows;
};

/// Gives each design a name of its own, and each job a folder that is named after all that decides its result.
/// Writes nothing. Throws InputError.
Plan make_plan(std::vector<ListedDesign> designs, const Choices& defaults, const std::filesystem::path& folder);

}  // namespace weft::batch
