#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "app/batch/job.h"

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
    explicit OutputFolder(std::filesystem::path path);
    OutputFolder(const OutputFolder&) = delete;
    OutputFolder& operator=(const OutputFolder&) = delete;
    ~OutputFolder();

    /// Copies the job's result to `name`.
    void keep_result(const std::string& name, const Job& job) const;
    /// Removes the copies that `keep_result` made and `rows` do not name. What no job made and stands in one of the
    /// `places` for results may be someone's work, and is moved away. Returns a warning for each of those.
    std::vector<std::string> clear_results(std::span<const std::string> places, std::span<const JobRow> rows) const;
    void write_summary(std::span<const JobRow> rows) const;

private:
    std::filesystem::path path_;
    int lock_ = -1;
};

}  // namespace weft::batch
