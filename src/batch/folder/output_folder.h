#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "batch/plan/job.h"
#include "io/file_guard.h"

namespace weft::batch {

inline constexpr const char* jobs_folder = "jobs";
inline constexpr const char* results_folder = "results";
inline constexpr const char* summary_file = "summary.csv";

/// Whether some batch has written to this folder.
bool is_output_of_batch(const std::filesystem::path& folder);
/// Whether this is a folder of some batch's own files.
bool is_made_by_batch(const std::filesystem::path& path);

/// Where a batch writes. While one of these lives, no other batch can.
class OutputFolder {
public:
    /// Throws InputError if it is in use, or holds results or jobs that are not a batch's.
    OutputFolder(std::filesystem::path path, const Warn& warn);
    OutputFolder(const OutputFolder&) = delete;
    OutputFolder& operator=(const OutputFolder&) = delete;
    ~OutputFolder();

    // What is not as a job left it may be someone's work. These move it away, with a warning, rather than lose it.

    /// Copies the job's result to `name`.
    void keep_result(const std::string& name, const Job& job);
    /// Removes the copies that `keep_result` made and `rows` do not name, and frees the `places` for results.
    void clear_results(std::span<const std::string> places, std::span<const JobRow> rows);
    /// For a job without a sound record, as it will empty its folder.
    void rescue_result(const Job& job) const;
    void write_summary(std::span<const JobRow> rows);

private:
    void move_to_changed(const std::filesystem::path& result) const;

    std::filesystem::path path_;
    Warn warn_;
    FileGuard guard_;
    int lock_ = -1;
};

}  // namespace weft::batch
