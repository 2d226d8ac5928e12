#pragma once

#include <array>
#include <cmath>
#include <compare>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace weft::batch {

inline constexpr std::size_t most_jobs = 100'000;
/// Not a line end, so that a job stays one line of the CSV file.
inline constexpr std::string_view warning_separator = " | ";

/// Words rather than an enumeration, as a table of another router's results may have its own.
namespace status {
inline constexpr std::string_view complete = "complete";
inline constexpr std::string_view incomplete = "incomplete";
inline constexpr std::string_view interrupted = "interrupted";
inline constexpr std::string_view not_run = "not-run";
inline constexpr std::string_view bad_input = "bad-input";
inline constexpr std::string_view out_of_memory = "out-of-memory";
inline constexpr std::string_view out_of_time = "out-of-time";
inline constexpr std::string_view failed = "failed";
}  // namespace status

/// One row of a summary. A figure that the job does not have is NaN.
struct JobRow {
    std::string design;
    std::string options;
    std::string status{status::not_run};
    double connections = NAN;
    double unrouted = NAN;
    double violations = NAN;
    double pairs = NAN;  ///< only a module has these
    double vias = NAN;
    double length = NAN;
    double seconds = NAN;
    double memory = NAN;  ///< MiB at the peak
    std::string result;   ///< where it is kept, if it is the design's best
    std::string job;      ///< its folder
    std::string message;
    std::string checksum;  ///< of its result
    std::string warnings;  ///< parted by `warning_separator`

    bool has_result() const { return !std::isnan(unrouted); }
    /// Whether running it again would be of no use.
    bool is_finished() const { return status == status::complete || status == status::incomplete; }
};

/// Holds either text or a number.
struct SummaryColumn {
    const char* name;
    std::string JobRow::*text = nullptr;
    double JobRow::*number = nullptr;
    bool is_whole = true;
};

inline constexpr std::array summary_columns{
    SummaryColumn{"design", &JobRow::design},
    SummaryColumn{"options", &JobRow::options},
    SummaryColumn{"status", &JobRow::status},
    SummaryColumn{"connections", nullptr, &JobRow::connections},
    SummaryColumn{"unrouted", nullptr, &JobRow::unrouted},
    SummaryColumn{"violations", nullptr, &JobRow::violations},
    SummaryColumn{"pairs", nullptr, &JobRow::pairs},
    SummaryColumn{"vias", nullptr, &JobRow::vias},
    SummaryColumn{"length", nullptr, &JobRow::length, false},
    SummaryColumn{"seconds", nullptr, &JobRow::seconds, false},
    SummaryColumn{"memory", nullptr, &JobRow::memory},
    SummaryColumn{"result", &JobRow::result},
    SummaryColumn{"job", &JobRow::job},
    SummaryColumn{"message", &JobRow::message},
    SummaryColumn{"checksum", &JobRow::checksum},
    SummaryColumn{"warnings", &JobRow::warnings},
};

/// Empty for NaN.
std::string figure_text(double figure);

/// Less is better: legal, then complete, then for a module pairs, length and vias, and for a board vias and length.
/// A figure that only one of them has does not count.
std::weak_ordering rank_results(const JobRow& a, const JobRow& b);

/// Such as "3 designs: 2 complete, 1 bad-input".
std::string count_statuses(std::span<const JobRow> rows, std::string_view noun);

/// Each design's best row, the first among equals, in the order in which the designs first appear.
std::vector<JobRow> best_of_each_design(std::span<const JobRow> rows);

std::string format_summary_csv(std::span<const JobRow> rows);
std::string format_summary_hdf5(std::span<const JobRow> rows);
std::string format_summary_page(std::span<const JobRow> rows);

// These throw InputError.
std::vector<JobRow> parse_summary_csv(std::string_view bytes, std::string_view file_name);
std::vector<JobRow> read_summary_hdf5(const std::filesystem::path& path);

}  // namespace weft::batch
