#include "batch/run/running_job.h"

#include <fmt/core.h>

#include <csignal>
#include <cstring>
#include <fstream>
#include <nlohmann/json.hpp>
#include <utility>

#include "batch/plan/checksum.h"
#include "io/files.h"
#include "io/text/counted.h"
#include "shell/console.h"

namespace weft::batch {
namespace {

/// A shorter time lets a job overshoot its memory by less; a longer one costs less to watch.
constexpr double seconds_between_memory_checks = 0.02;
constexpr std::size_t most_message_bytes = 500;
constexpr std::int64_t most_warnings = 20;

JobRow failure(std::string_view status, std::string message) {
    JobRow row;
    row.status = status;
    row.message = std::move(message);
    return row;
}

/// Empty if the program gave none.
std::string last_error_in(const std::filesystem::path& log) {
    constexpr std::string_view prefix = "weft: ";
    std::ifstream lines(log);
    std::string error;
    std::string first;
    for (std::string line; std::getline(lines, line);) {
        if (line.starts_with(prefix)) error = line.substr(prefix.size());
        if (line.starts_with("--") && first.empty()) first = line;  // options that do not go together
    }
    return (error.empty() ? first : error).substr(0, most_message_bytes);
}

std::string warnings_in(const std::filesystem::path& log) {
    constexpr std::string_view prefix = "warning: ";
    std::ifstream lines(log);
    std::string warnings;
    std::int64_t count = 0;
    for (std::string line; std::getline(lines, line);)
        if (line.starts_with(prefix) && ++count <= most_warnings)
            warnings.append(count > 1 ? warning_separator : "").append(line, prefix.size(), most_message_bytes);
    if (count > most_warnings)
        warnings += fmt::format("{}{} more in the job's log.txt", warning_separator, count - most_warnings);
    return warnings;
}

void add_remark(std::string& message, const std::string& remark) { message += (message.empty() ? "" : "; ") + remark; }

void move_result(const Job& from, const Job& to) {
    std::filesystem::rename(from.report(), to.report());
    if (std::filesystem::exists(from.store())) std::filesystem::rename(from.store(), to.store());
    for (const std::filesystem::path& file : files_of_result(from.output))
        if (std::filesystem::exists(file)) std::filesystem::rename(file, to.folder() / file.filename());
}

/// Empty if nothing is open, unmatched or illegal.
std::string why_incomplete(const nlohmann::json& report) {
    if (const std::int64_t faults = report.at("violations"); faults > 0) return counted(faults, "violation");
    if (report.at("open").empty()) {
        if (const std::int64_t groups = report.value("unmatched", 0); groups > 0)
            return "the lengths of " + counted(groups, "group") + " are not matched";
        return report.at("unrouted") > 0 ? "some of the design's wiring reaches no pad" : "";
    }
    const nlohmann::json& first = report.at("open").front();
    const std::string net = first.at("net");
    if (first.contains("cause"))
        return fmt::format("net {}: {}", net, first.at("cause").at("text").get<std::string>())
            .substr(0, most_message_bytes);
    const int pairs = report.value("pairs", 0);
    if (const int bound = report.value("pairs_lower_bound", 0); bound > pairs)
        return fmt::format("it needs at least {}", counted(bound, "pair"));
    return fmt::format("no way within the rules was found for net {} in {}", net, counted(pairs, "pair"));
}

double to_thousandths(double figure) { return std::round(figure * 1000) / 1000; }

}  // namespace

RunningJob::RunningJob(const Job& job, int threads)
    : job_(job), earlier_(job.sound_record()), attempt_(earlier_ ? job.retry() : job) {
    try {
        std::filesystem::remove_all(attempt_.folder());
        make_folder(attempt_.folder());
        process_.emplace(attempt_.command(threads), job_.log());
    } catch (const std::runtime_error& error) {
        failure_ = failure(status::failed, error.what());
    }
}

void RunningJob::stop() {
    if (stopped_at_ || !process_) return;
    stopped_at_ = seconds_;
    process_->send(SIGTERM);
}

void RunningJob::kill_for(std::string_view status, std::string message) {
    process_->send(SIGKILL);
    if (!failure_) failure_ = failure(status, std::move(message));
}

void RunningJob::enforce_limits() {
    // The job keeps to its time limit by itself. This is for one that hangs.
    const double time_limit = number_in(job_.settings, "time-limit");
    if (time_limit > 0 && seconds_ > 2 * time_limit + seconds_to_wind_up)
        kill_for(status::out_of_time, fmt::format("it had no result long after its limit of {} s", time_limit));
    if (stopped_at_ && seconds_ > *stopped_at_ + seconds_to_wind_up) kill_for(status::interrupted, "");

    if (seconds_ < memory_checked_at_ + seconds_between_memory_checks) return;
    memory_checked_at_ = seconds_;
    most_memory_seen_ = std::fmax(most_memory_seen_, process_->mebibytes());
    const double memory_limit = number_in(job_.settings, "memory-limit");
    if (memory_limit > 0 && most_memory_seen_ > memory_limit)
        kill_for(status::out_of_memory, fmt::format("it needs more than its limit of {} MiB", memory_limit));
}

JobRow RunningJob::read_report(bool is_complete) const {
    const auto report = nlohmann::json::parse(read_file(attempt_.report()));
    JobRow row;
    row.status = is_complete ? status::complete : status::incomplete;
    row.connections = report.at("connections");
    row.unrouted = report.at("unrouted");
    row.violations = report.at("violations");
    if (report.contains("pairs")) row.pairs = report.at("pairs");
    row.vias = report.at("vias");
    row.length = to_thousandths(report.at("length"));
    row.memory = report.at("memory");
    row.checksum = checksum_of_files(files_of_result(attempt_.output));
    row.message = last_error_in(job_.log());
    if (const auto faults = report.find("design_faults"); faults != report.end() && !faults->empty()) {
        const auto count = static_cast<std::int64_t>(faults->size());
        row.violations += static_cast<double>(count);
        add_remark(row.message, fmt::format("{} in the design's own wiring, such as {}", counted(count, "violation"),
                                            faults->front().at("text").get<std::string>()));
    }
    if (report.at("interrupted").get<bool>())
        row.status = status::interrupted;
    else if (report.at("stopped_early").get<bool>())
        add_remark(row.message, "stopped at its time limit");
    else if (const std::string reason = why_incomplete(report); !reason.empty())
        add_remark(row.message, reason);
    return row;
}

JobRow RunningJob::judge(const Process::End& end) const {
    if (failure_) return *failure_;
    if (end.signal == SIGINT || end.signal == SIGTERM) return failure(status::interrupted, "");
    if (end.signal != 0)
        return failure(status::failed, fmt::format("ended by signal {} ({})", end.signal, ::strsignal(end.signal)));
    const auto exit = static_cast<ExitStatus>(end.status);
    if (exit == ExitStatus::bad_input) return failure(status::bad_input, last_error_in(job_.log()));
    if (exit != ExitStatus::success && exit != ExitStatus::incomplete) {
        const std::string error = last_error_in(job_.log());
        return failure(error == "out of memory" ? status::out_of_memory : status::failed,
                       error.empty() ? fmt::format("ended with status {}; is the disk full?", end.status) : error);
    }
    if (job_.checksum_of_sources() != job_.sources)
        return failure(status::failed, "the design or its rules changed while the batch ran");
    return read_report(exit == ExitStatus::success);
}

JobRow RunningJob::record(JobRow outcome) const {
    if (earlier_ && !outcome.is_finished() && std::is_gt(rank_results(outcome, *earlier_))) {
        JobRow kept = *earlier_;
        kept.status = std::move(outcome.status);
        kept.message = std::move(outcome.message);
        outcome = std::move(kept);
    } else if (outcome.has_result()) {
        if (earlier_) move_result(attempt_, job_);
        write_record(job_.folder(), outcome);
    }
    std::error_code error;
    if (earlier_) std::filesystem::remove_all(attempt_.folder(), error);
    return outcome;
}

std::optional<JobRow> RunningJob::poll() {
    if (!process_) return record(failure_.value_or(JobRow{}));
    const std::optional<Process::End> end = process_->poll();
    seconds_ += stopwatch_.lap();
    if (!end) {
        enforce_limits();
        return std::nullopt;
    }
    try {
        JobRow row = judge(*end);
        row.warnings = warnings_in(job_.log());
        row.seconds = to_thousandths(seconds_);
        row.memory = std::ceil(std::fmax(row.memory, most_memory_seen_));
        return record(std::move(row));
    } catch (const std::exception& error) {
        return record(failure(status::failed, error.what()));
    }
}

}  // namespace weft::batch
