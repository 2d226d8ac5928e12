#include "batch/folder/output_folder.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <iterator>
#include <map>
#include <set>
#include <utility>

#include "batch/plan/checksum.h"
#include "io/error.h"
#include "io/files.h"

namespace weft::batch {
namespace {

namespace fs = std::filesystem;

/// It stays, and so also marks the folder as a batch's.
constexpr const char* lock_file = ".weft-batch";
constexpr const char* changed_folder = "changed";
constexpr const char* summary_store = "summary.h5";
constexpr const char* summary_page = "summary.html";
/// In a job's folder, it holds the name under which the result was copied. That tells the copy from a user's.
constexpr const char* kept_as_file = ".kept-as";

/// By the checksum of each recorded result, where batches have copied it.
std::map<std::string, std::set<fs::path>> copies_of_results(const fs::path& folder) {
    std::map<std::string, std::set<fs::path>> copies;
    std::error_code error;
    for (const fs::directory_entry& job : fs::directory_iterator(folder / jobs_folder, error)) {
        const std::optional<JobRow> record = read_record(job.path());
        if (!record) continue;
        std::ifstream name(job.path() / kept_as_file);
        copies[record->checksum].insert(folder / std::string(std::istreambuf_iterator<char>(name), {}));
    }
    return copies;
}

}  // namespace

bool is_output_of_batch(const fs::path& folder) {
    std::error_code error;
    return fs::exists(folder / lock_file, error);
}

bool is_made_by_batch(const fs::path& path) {
    return (path.filename() == jobs_folder || path.filename() == results_folder || path.filename() == changed_folder) &&
           is_output_of_batch(path.parent_path());
}

OutputFolder::OutputFolder(fs::path path, const Warn& warn) : path_(std::move(path)), warn_(warn), guard_(warn) {
    std::error_code error;
    for (const char* name : {jobs_folder, results_folder, summary_file, summary_store, summary_page})
        if (fs::exists(path_ / name, error) && !is_output_of_batch(path_))
            throw InputError((path_ / name).string(), "no batch made this; choose another folder with -o");
    make_folder(path_);
    lock_ = ::open((path_ / lock_file).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, DEFFILEMODE);
    if (lock_ < 0) fail_on(path_, "write");
    // Some clusters' file systems have no locks, which is no reason to refuse.
    if (::flock(lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        ::close(lock_);
        throw InputError(path_.string(), "another batch is at work in this folder");
    }
    for (const char* name : {summary_file, summary_store, summary_page}) guard_.adopt(path_ / name);
}

OutputFolder::~OutputFolder() { ::close(lock_); }

void OutputFolder::move_to_changed(const fs::path& result) const {
    const std::vector<fs::path> files = files_of_result(result);
    const fs::path aside = path_ / changed_folder / checksum_of_files(files);
    make_folder(aside);
    for (const fs::path& file : files) {
        if (!fs::exists(fs::symlink_status(file))) continue;
        // What was moved here before may have been worked on since.
        fs::rename(file, guard_.place_for(aside / file.filename()));
    }
    warn_(result.string() + " is not as any recorded job left it, and is moved to " + aside.string());
}

void OutputFolder::keep_result(const std::string& name, const Job& job) {
    const std::vector<fs::path> made = files_of_result(job.output);
    const std::vector<fs::path> kept = files_of_result(path_ / name);
    if (!fs::exists(job.folder() / kept_as_file)) write_file(job.folder() / kept_as_file, name);
    if (checksum_of_files(made) != checksum_of_files(kept)) {
        if (!std::ranges::all_of(kept, [&](const fs::path& file) { return guard_.may_replace(file); }))
            move_to_changed(kept[0]);
        make_folder(kept[0].parent_path());
        // Backwards, so that a board never appears before its rules.
        for (std::size_t k = made.size(); k-- > 0;) {
            if (k == 0 || fs::exists(made[k]))
                write_file(kept[k], read_file(made[k]));
            else
                fs::remove(kept[k]);
        }
    }
    for (const fs::path& file : kept) guard_.adopt(file);
}

void OutputFolder::rescue_result(const Job& job) const {
    if (fs::exists(job.output) && read_record(job.folder())) move_to_changed(job.output);
}

void OutputFolder::clear_results(std::span<const std::string> places, std::span<const JobRow> rows) {
    std::set<fs::path> wanted;
    std::set<fs::path> needed;
    for (const JobRow& row : rows) wanted.insert(path_ / row.result);
    for (const std::string& place : places) needed.insert(path_ / place);
    const auto copies = copies_of_results(path_);
    std::error_code error;
    const std::set<fs::path> present(fs::recursive_directory_iterator(path_ / results_folder, error), {});

    for (const fs::path& result : present) {
        const std::vector<fs::path> files = files_of_result(result);
        if (const auto recorded = copies.find(checksum_of_files(files)); recorded != copies.end()) {
            if (!recorded->second.contains(result) && !needed.contains(result)) continue;
            for (const fs::path& file : files) {
                if (!wanted.contains(result)) fs::remove(file);
                guard_.adopt(file);
            }
        } else if (needed.contains(result)) {
            move_to_changed(result);
        }
    }
}

void OutputFolder::write_summary(std::span<const JobRow> rows) {
    const auto write = [&](const char* name, const std::string& content) {
        guard_.make_room(path_ / name);
        guard_.write(path_ / name, content);
    };
    write(summary_file, format_summary_csv(rows));
    write(summary_store, format_summary_hdf5(rows));
    write(summary_page, format_summary_page(rows));
}

}  // namespace weft::batch
