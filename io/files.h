#pragma once

#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace weft {

/// The largest file that is read whole: ten times the wires of a module with 200,000 nets.
inline constexpr std::size_t most_file_bytes = std::size_t{512} << 20U;

/// A file as it was read. An empty one stands for none.
struct TextFile {
    std::string name;
    std::string text;

    friend bool operator==(const TextFile&, const TextFile&) = default;
};

// These throw InputError where the path is at fault, and MachineError where the disk is.

/// Reports a system call's error as "cannot ACTION".
[[noreturn]] void fail_on(const std::filesystem::path& path, std::string_view action, int code = errno);

/// All of a file or a pipe.
std::string read_file(const std::filesystem::path& path);

/// Fails now if `write_file` would refuse the path, so that no work is done for nothing. Changes no file.
void require_writable(const std::filesystem::path& path);

/// Whether to wait until the bytes would outlast a power cut, which can take longer than routing a module.
enum class Sync : std::uint8_t { no, yes };

/// Whether the path leads to a device, a pipe or an open descriptor such as /dev/stdout.
bool is_stream(const std::filesystem::path& path);

/// A file that is written beside its place, and takes that place only on `commit`. A symbolic link stays and its
/// target is replaced. A stream is written at once.
class PendingFile {
public:
    PendingFile(std::filesystem::path path, std::string_view content, Sync sync = Sync::no);
    PendingFile(const PendingFile&) = delete;
    PendingFile& operator=(const PendingFile&) = delete;
    ~PendingFile();

    void commit();

private:
    std::filesystem::path path_;
    std::filesystem::path target_;
    std::filesystem::path temporary_;  ///< empty if nothing is pending
};

/// Replaces a file in one step, so that a failure leaves the old one as it was. It does not ask what that holds:
/// where a user's work may lie, write through a `FileGuard`.
void write_file(const std::filesystem::path& path, std::string_view content, Sync sync = Sync::no);

/// With the folders above it. One that is there already is fine.
void make_folder(const std::filesystem::path& path);

/// Whether writing to one path would replace what the other holds, or will hold once it is written.
bool same_file(const std::filesystem::path& a, const std::filesystem::path& b);

}  // namespace weft
