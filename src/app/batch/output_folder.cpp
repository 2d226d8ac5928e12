#include "app/batch/output_folder.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <set>
#include <utility>

#include "app/batch/checksum.h"
#include "io/error.h"
#include "io/files.h"

namespace weft::batch {
namespace {

namespace fs = std::filesystem;

/// It stays, and so also marks the folder as a batch's.
constexpr const char* lock_file = ".weft-batch";
constexpr const char* changed_folder = "changed";

std::set<std::string> recorded_checksums(const fs::path& jobs) {
    std::set<std::string> checksums;
    std::error_code error;
    for (const fs::directory_entry& job : fs::directory_iterator(jobs, error))
        if (const std::optional<JobRow> record = read_record(job.path())) checksums.insert(record->checksum);
    return checksums;
}

}  // namespace

bool is_made_by_batch(const fs::path& path) {
    std::error_code error;
    return (path.filename() == jobs_folder || path.filename() == results_folder || path.filename() == changed_folder) &&
           fs::exists(path.parent_path() / lock_file, error);
}

OutputFolder::OutputFolder(fs::path path) : path_(std::move(path)) {
    std::error_code error;
    for (const char* name : {jobs_folder, results_folder, summary_file, "summary.h5", "summary.html"})
        if (fs::exists(path_ / name, error) && !fs::exists(path_ / lock_file, error))
            throw InputError((path_ / name).string(), "no batch made this; choose another folder with -o");
    make_folder(path_);
    lock_ = ::open((path_ / lock_file).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, DEFFILEMODE);
    if (lock_ < 0) fail_on(path_, "write");
    // Some clusters' file systems have no locks, which is no reason to refuse.
    if (::flock(lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        ::close(lock_);
        throw InputError(path_.string(), "another batch is at work in this folder");
    }
}

OutputFolder::~OutputFolder() { ::close(lock_); }

void OutputFolder::prepare(const Job& job) {
    std::error_code error;
    fs::remove_all(job.folder(), error);
    make_folder(job.folder());
}

void OutputFolder::keep_result(const std::string& name, const Job& job) const {
    const std::vector<fs::path> made = files_of_result(job.output);
    const std::vector<fs::path> kept = files_of_result(path_ / name);
    if (checksum_of_files(made) == checksum_of_files(kept)) return;
    make_folder(kept[0].parent_path());
    // Backwards, so that a board never appears before its rules.
    for (std::size_t k = made.size(); k-- > 0;) {
        if (k == 0 || fs::exists(made[k]))
            write_file(kept[k], read_file(made[k]));
        else
            fs::remove(kept[k]);
    }
}

std::vector<std::string> OutputFolder::clear_results(std::span<const std::string> places,
                                                     std::span<const JobRow> rows) const {
    std::set<fs::path> wanted;
    std::set<fs::path> needed;
    for (const JobRow& row : rows) wanted.insert(path_ / row.result);
    for (const std::string& place : places) needed.insert(path_ / place);
    const std::set<std::string> recorded = recorded_checksums(path_ / jobs_folder);
    std::error_code error;
    const std::set<fs::path> present(fs::recursive_directory_iterator(path_ / results_folder, error), {});

    std::vector<std::string> warnings;
    for (const fs::path& result : present) {
        const std::string checksum = checksum_of_files(files_of_result(result));
        if (recorded.contains(checksum)) {
            if (wanted.contains(result)) continue;
            for (const fs::path& file : files_of_result(result)) fs::remove(file);
        } else if (needed.contains(result)) {
            const fs::path aside = path_ / changed_folder / checksum;
            make_folder(aside);
            for (const fs::path& file : files_of_result(result))
                if (fs::exists(fs::symlink_status(file))) fs::rename(file, aside / file.filename());
            warnings.push_back(result.string() + " is not as any recorded job left it, and is moved to " +
                               aside.string());
        }
    }
    return warnings;
}

void OutputFolder::write_summary(std::span<const JobRow> rows) const {
    write_file(path_ / summary_file, format_summary_csv(rows));
    write_file(path_ / "summary.h5", format_summary_hdf5(rows));
    write_file(path_ / "summary.html", format_summary_page(rows));
}

}  // namespace weft::batch
