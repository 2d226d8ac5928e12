#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "app/batch/settings.h"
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
    std::filesystem::path report() const { return folder() / "report.json"; }
    std::filesystem::path record() const { return folder() / "record.csv"; }

    /// Of the design, its project files and the rules, as they are now.
    std::string checksum_of_sources() const;
    /// The words after the program's name.
    std::vector<std::string> command(int threads) const;
};

/// A result, and for a KiCad board the project files that lie beside it.
std::vector<std::filesystem::path> files_of_result(const std::filesystem::path& result);

/// The record that a finished job left, if that and its result are whole.
std::optional<JobRow> read_finished_record(const Job& job);

/// A job as a message to another machine, and back.
std::string pack(const Job& job);
Job unpack_job(const std::string& message);

/// How a job went, as a record or a message, and back. It is a summary of one row. Throws InputError.
std::string pack(JobRow outcome);
JobRow unpack_outcome(std::string_view text, std::string_view source);

}  // namespace weft::batch
