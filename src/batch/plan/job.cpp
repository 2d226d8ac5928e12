#include "batch/plan/job.h"

#include <fmt/core.h>

#include <sstream>

#include "batch/plan/checksum.h"
#include "engine/files/board_files.h"
#include "engine/files/package_files.h"
#include "io/error.h"
#include "io/files.h"

namespace weft::batch {
namespace {

namespace fs = std::filesystem;

constexpr const char* record_file = "record.csv";

std::vector<fs::path> with_project(const fs::path& file, bool is_kicad) {
    if (!is_kicad) return {file};
    std::vector<fs::path> files = project_files_of(file);
    files.insert(files.begin(), file);
    return files;
}

/// The job will tell what is wrong with one that cannot be read.
std::vector<fs::path> lists_of(const fs::path& input) {
    std::vector<fs::path> lists;
    try {
        for (const auto& [name, file] : package::read_files({input.string(), read_file(input)}).by_name)
            lists.emplace_back(file.name);
    } catch (const InputError&) {
        lists.clear();
    }
    return lists;
}

}  // namespace

std::vector<fs::path> files_of_result(const fs::path& result) {
    if (result.extension() != ".gds") return with_project(result, result.extension() == ".kicad_pcb");
    std::vector<fs::path> files = maps_beside(result);
    files.insert(files.begin(), result);
    return files;
}

std::string Job::checksum_of_sources() const {
    std::vector<fs::path> files = with_project(input, output.extension() == ".kicad_pcb");
    if (output.extension() == ".gds") std::ranges::copy(lists_of(input), std::back_inserter(files));
    if (settings.contains("rules")) files.emplace_back(settings.at("rules"));
    return checksum_of_files(files);
}

std::vector<std::string> Job::command(int threads) const {
    std::vector<std::string> words{"route",    input.string(),    "-o",        output.string(),
                                   "--report", report().string(), "--threads", std::to_string(threads)};
    for (const auto& [name, value] : settings) {
        const ValueKind kind = setting_named(name)->kind;
        if (kind == ValueKind::mebibytes) continue;
        words.push_back(name == "stores"          ? "--store=" + store().string()
                        : kind == ValueKind::flag ? "--" + name
                                                  : fmt::format("--{}={}", name, value));
    }
    return words;
}

void write_record(const fs::path& folder, const JobRow& outcome) { write_file(folder / record_file, pack(outcome)); }

std::optional<JobRow> read_record(const fs::path& folder) {
    try {
        return unpack_outcome(read_file(folder / record_file), record_file);
    } catch (const InputError&) {
        return std::nullopt;
    }
}

std::optional<JobRow> Job::sound_record() const {
    std::optional<JobRow> row = read_record(folder());
    return row && row->has_result() && row->checksum == checksum_of_files(files_of_result(output)) ? row : std::nullopt;
}

std::string pack(const Job& job) {
    std::string message = job.input.string() + '\0' + job.output.string() + '\0' + job.sources + '\0';
    for (const auto& [name, value] : job.settings) message.append(name + '\0').append(value + '\0');
    return message;
}

Job unpack_job(const std::string& message) {
    std::istringstream fields(message);
    const auto take = [&] {
        std::string field;
        std::getline(fields, field, '\0');
        return field;
    };
    Job job{take(), take(), take(), {}};
    for (std::string name = take(); !name.empty(); name = take()) job.settings[name] = take();
    return job;
}

std::string pack(JobRow outcome) {
    outcome.design = "this";  // its name is the plan's to give
    return format_summary_csv({&outcome, 1});
}

JobRow unpack_outcome(std::string_view text, std::string_view source) {
    const std::vector<JobRow> rows = parse_summary_csv(text, source);
    if (rows.size() != 1) throw InputError(source, "expected the record of one job");
    return rows[0];
}

}  // namespace weft::batch
