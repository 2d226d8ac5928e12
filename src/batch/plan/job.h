#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "batch/plan/settings.h"
#include "io/summary/summary.h"

namespace weft::batch {

/// All that a machine needs to route one design once. Paths are absolute.
struct Job {
    std::filesystem::path input;
    std::filesystem::path output;  ///< in a folder that is this job's alone
    std::string sources;           ///< `checksum_of_sources` when the job was planned
    Settings settings;

    std::filesystem::path folder() const { return output.parent_path(); }
    std::filesystem::path log() const { return folder() / "log.txt"; }
    std::filesystem::path store() const { return folder() / "run.h5"; }
    std::filesystem::path report() const { return folder() / "report.json"; }

    /// Of the design, its project files and the rules, as they are now.
    std::string checksum_of_sources() const;
    /// The words after the program's name.
    std::vector<std::string> command(int threads) const;
    /// Its record, if it has left a result and that is whole.
    std::optional<JobRow> sound_record() const;
    /// The same job in a folder within this one's, so that an interrupted run's result stays until there is another.
    Job retry() const { return {input, folder() / "retry" / output.filename(), sources, settings}; }
};

/// A result, and for a KiCad board the project files that lie beside it.
std::vector<std::filesystem::path> files_of_result(const std::filesystem::path& result);

/// A job's record is written last, and in one step. One that is missing, or torn by a power cut, reads as nothing.
void write_record(const std::filesystem::path& folder, const JobRow& outcome);
std::optional<JobRow> read_record(const std::filesystem::path& folder);

/// A job as a message to another machine, and back.
std::string pack(const Job& job);
Job unpack_job(const std::string& message);

/// How a job went, as a record or a message, and back. It is a summary of one row. Throws InputError.
std::string pack(JobRow outcome);
JobRow unpack_outcome(std::string_view text, std::string_view source);

}  // namespace weft::batch
