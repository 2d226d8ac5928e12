#include "io/files.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <bit>
#include <cerrno>
#include <charconv>
#include <optional>
#include <system_error>
#include <utility>

#include "io/error.h"

namespace weft {
namespace {

namespace fs = std::filesystem;

class Descriptor {
public:
    explicit Descriptor(int number) : number_(number) {}
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() {
        if (is_open()) ::close(number_);
    }

    bool is_open() const { return number_ >= 0; }
    int number() const { return number_; }
    /// A network file system may report a failed write only here.
    bool close() { return ::close(std::exchange(number_, -1)) == 0; }

private:
    int number_;
};

fs::path folder_of(const fs::path& path) { return path.has_parent_path() ? path.parent_path() : "."; }

/// What an output path leads to.
struct Target {
    fs::path path;
    std::optional<int> descriptor;  ///< one that this process has open
    std::optional<mode_t> mode;     ///< of the file that is already there

    bool is_stream() const { return descriptor || (mode && !S_ISREG(*mode)); }
};

std::optional<int> descriptor_named_by(const fs::path& link) {
    std::error_code error;
    if (!fs::equivalent(folder_of(link), "/proc/self/fd", error)) return std::nullopt;
    const std::string name = link.filename().string();
    int number = -1;
    std::from_chars(name.data(), name.data() + name.size(), number);
    return number;
}

/// Follows links one by one: the last may dangle, and /dev/stdout must not lead to the file that the shell opened.
Target find_target(const fs::path& path) {
    constexpr int most_links = 40;  // as in Linux
    Target target{path, {}, {}};
    for (int links = 0; links <= most_links; ++links) {
        struct stat status {};
        if (::lstat(target.path.c_str(), &status) != 0) {
            if (errno != ENOENT) fail_on(path, "write");
            return target;
        }
        if (!S_ISLNK(status.st_mode)) {
            target.mode = status.st_mode;
            return target;
        }
        target.descriptor = descriptor_named_by(target.path);
        if (target.descriptor) return target;
        std::error_code error;
        target.path = folder_of(target.path) / fs::read_symlink(target.path, error);
        if (error) fail_on(path, "write", error.value());
    }
    fail_on(path, "write", ELOOP);
}

Target writable_target(const fs::path& path) {
    if (path.empty()) throw InputError("''", "cannot write: the file name is empty");
    Target target = find_target(path);
    if (target.descriptor) return target;
    if (target.mode && S_ISDIR(*target.mode)) throw InputError(path.string(), "cannot write: it is a folder");
    if (target.mode && ::access(target.path.c_str(), W_OK) != 0) fail_on(path, "write");
    const fs::path folder = folder_of(target.path);
    if (!target.is_stream() && ::access(folder.c_str(), W_OK | X_OK) != 0) {
        if (errno != ENOENT) fail_on(path, "write");
        throw InputError(path.string(), fmt::format("cannot write: the folder {} does not exist", folder.string()));
    }
    return target;
}

void write_all(int descriptor, std::string_view content, const fs::path& path) {
    while (!content.empty()) {
        const ssize_t written = ::write(descriptor, content.data(), content.size());
        if (written >= 0)
            content.remove_prefix(static_cast<std::size_t>(written));
        else if (errno != EINTR)
            fail_on(path, "write");
    }
}

/// Makes a new hidden file in `folder`, puts its name in `name` and returns its descriptor.
int create_temporary(const fs::path& folder, fs::path& name) {
    for (int attempt = 0;; ++attempt) {
        name = folder / fmt::format(".weft-{}-{}.tmp", ::getpid(), attempt);
        const int descriptor = ::open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
        if (descriptor >= 0 || errno != EEXIST) return descriptor;
    }
}

fs::path write_temporary(const Target& target, std::string_view content, Sync sync, const fs::path& path) {
    fs::path temporary;
    Descriptor file(create_temporary(folder_of(target.path), temporary));
    if (!file.is_open()) fail_on(path, "write");
    try {
        // Some file systems have no permissions, so a refusal here is no reason to lose the result.
        if (target.mode) ::fchmod(file.number(), *target.mode & ACCESSPERMS);
        write_all(file.number(), content, path);
        if (sync == Sync::yes && ::fsync(file.number()) != 0) fail_on(path, "write");
        if (!file.close()) fail_on(path, "write");
    } catch (...) {
        ::unlink(temporary.c_str());
        throw;
    }
    return temporary;
}

}  // namespace

void fail_on(const fs::path& path, std::string_view action, int code) {
    const std::string cause = fmt::format("cannot {}: {}", action, std::generic_category().message(code));
    for (const int users_fault :
         {ENOENT, ENOTDIR, EISDIR, EACCES, EPERM, EROFS, ELOOP, ENAMETOOLONG, ENXIO, EBADF, ETXTBSY})
        if (code == users_fault) throw InputError(path.string(), cause);
    throw MachineError(fmt::format("{}: {}", path.string(), cause));
}

std::string read_file(const fs::path& path) {
    const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
    struct stat status {};
    if (!file.is_open() || ::fstat(file.number(), &status) != 0) fail_on(path, "read");
    if (S_ISDIR(status.st_mode)) throw InputError(path.string(), "cannot read: it is a folder");

    const auto require_within_limit = [&](std::size_t size) {
        if (size > most_file_bytes)
            throw InputError(path.string(), fmt::format("larger than the limit of {} MiB", most_file_bytes >> 20U));
    };
    require_within_limit(static_cast<std::size_t>(status.st_size));
    std::string content;
    content.reserve(static_cast<std::size_t>(status.st_size));
    std::string block(std::size_t{1} << 16U, '\0');
    while (const ssize_t count = ::read(file.number(), block.data(), block.size())) {
        if (count < 0 && errno == EINTR) continue;
        if (count < 0) fail_on(path, "read");
        const std::size_t size = content.size() + static_cast<std::size_t>(count);
        require_within_limit(size);                                           // a pipe does not tell its size
        if (size > content.capacity()) content.reserve(std::bit_ceil(size));  // or it might grow to twice the limit
        content.append(block, 0, static_cast<std::size_t>(count));
    }
    return content;
}

void require_writable(const fs::path& path) { writable_target(path); }

bool is_stream(const fs::path& path) { return find_target(path).is_stream(); }

PendingFile::PendingFile(fs::path path, std::string_view content, Sync sync) : path_(std::move(path)) {
    const Target target = writable_target(path_);
    target_ = target.path;
    if (target.descriptor) {
        write_all(*target.descriptor, content, path_);
    } else if (target.is_stream()) {
        const Descriptor stream(::open(target.path.c_str(), O_WRONLY | O_CLOEXEC));
        if (!stream.is_open()) fail_on(path_, "write");
        write_all(stream.number(), content, path_);
    } else {
        temporary_ = write_temporary(target, content, sync, path_);
    }
}

PendingFile::~PendingFile() {
    if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

void PendingFile::commit() {
    if (!temporary_.empty() && ::rename(temporary_.c_str(), target_.c_str()) != 0) fail_on(path_, "write");
    temporary_.clear();
}

void write_file(const fs::path& path, std::string_view content, Sync sync) {
    PendingFile(path, content, sync).commit();
}

void make_folder(const fs::path& path) {
    std::error_code error;
    if (fs::exists(path, error) && !fs::is_directory(path, error))
        throw InputError(path.string(), "cannot write: it is not a folder");
    fs::create_directories(path, error);
    if (error) fail_on(path, "make the folder", error.value());
}

bool same_file(const fs::path& a, const fs::path& b) {
    std::error_code error;
    if (fs::exists(a, error) || fs::exists(b, error))
        return fs::is_regular_file(a, error) && fs::equivalent(a, b, error);
    const fs::path first = find_target(a).path;
    const fs::path second = find_target(b).path;
    return first.filename() == second.filename() && fs::equivalent(folder_of(first), folder_of(second), error);
}

}  // namespace weft
