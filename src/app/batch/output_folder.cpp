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

[[noreturn]] void cannot_write(const fs::path& path, std::error_code error) {
    const std::string cause = "cannot write: " + error.message();
    if (error.value() == ENOSPC || error.value() == EDQUOT || error.value() == EIO)
        throw MachineError(path.string() + ": " + cause);
    throw InputError(path.string(), cause);
}

void make_folder(const fs::path& path) {
    std::error_code error;
    fs::create_directories(path, error);
    if (error) cannot_write(path, error);
}

}  // namespace

bool is_made_by_batch(const fs::path& path) {
    std::error_code error;
    return (path.filename() == jobs_folder || path.filename() == results_folder) &&
           fs::exists(path.parent_path() / lock_file, error);
}

OutputFolder::OutputFolder(fs::path path) : path_(std::move(path)) {
    std::error_code error;
    for (const char* name : {jobs_folder, results_folder, summary_file, "summary.h5", "summary.html"})
        if (fs::exists(path_ / name, error) && !fs::exists(path_ / lock_file, error))
            throw InputError((path_ / name).string(), "no batch made this; choose another folder with -o");
    make_folder(path_);
    lock_ = ::open((path_ / lock_file).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, DEFFILEMODE);
    if (lock_ < 0) cannot_write(path_, {errno, std::generic_category()});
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

void OutputFolder::drop_stale_results(std::span<const JobRow> rows) const {
    std::set<fs::path> named;
    for (const JobRow& row : rows)
        for (const fs::path& file : files_of_result(path_ / row.result)) named.insert(file);
    const std::set<fs::path> ours{".ses", ".wires", ".h5", ".kicad_pcb", ".kicad_pro", ".kicad_dru", ".tmp"};
    std::vector<fs::path> stale;
    std::error_code error;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(path_ / results_folder, error))
        if (entry.is_regular_file(error) && ours.contains(entry.path().extension()) && !named.contains(entry.path()))
            stale.push_back(entry.path());
    for (const fs::path& file : stale) fs::remove(file);
}

void OutputFolder::write_summary(std::span<const JobRow> rows) const {
    write_file(path_ / summary_file, format_summary_csv(rows));
    write_file(path_ / "summary.h5", format_summary_hdf5(rows));
    write_file(path_ / "summary.html", format_summary_page(rows));
}

}  // namespace weft::batch
