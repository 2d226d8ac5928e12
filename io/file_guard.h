#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/files.h"

namespace weft {

using Warn = std::function<void(const std::string&)>;

/// A file that is found by the name of a result, and so is written together with it.
struct Companion {
    enum class Kind : std::uint8_t {
        work,   ///< guarded like the result itself
        rules,  ///< must match the result, so one that differs is set aside; without content there must be none
    };

    Kind kind;
    std::string extension;  ///< in place of the result's
    std::string_view content;
};

/// Lets a run replace only the files that it has adopted or written, and only while they are as they were then. Any
/// other is kept: either the new file gets another name, or the old one does. Each time, the user is told.
/// What writes throws as `write_file` does.
class FileGuard {
public:
    explicit FileGuard(Warn warn) : warn_(std::move(warn)) {}

    /// The file as it is now, or its absence, is what the run starts from or was asked to replace. Call this before
    /// reading it. An empty path is passed over.
    void adopt(const std::filesystem::path& path);
    /// Adopts an old result, which has `mark` near its start, and nothing else.
    void adopt_if_marked(const std::filesystem::path& path, std::string_view mark);
    void disown(const std::filesystem::path& path);

    bool knows(const std::filesystem::path& path) const;
    /// Whether no work would be lost.
    bool may_replace(const std::filesystem::path& path) const;
    /// The first of the path's `spare_name`s that may be replaced.
    std::filesystem::path place_for(const std::filesystem::path& path) const;

    /// Writes under the first `spare_name` where neither the file nor a companion would replace work, and returns it.
    std::filesystem::path write(const std::filesystem::path& path, std::string_view content, Sync sync = Sync::no,
                                std::span<const Companion> companions = {});
    /// The same for a `writer` that makes the file itself.
    std::filesystem::path write_with(const std::filesystem::path& path,
                                     const std::function<void(const std::filesystem::path&)>& writer);
    /// Whether some file did not get the name that it was meant to have.
    bool has_diverted() const { return has_diverted_; }

    /// For a name that the new file must have: sets aside what may not be replaced.
    void make_room(const std::filesystem::path& path);

private:
    struct Fingerprint {
        std::uintmax_t size = 0;
        std::uint32_t checksum = 0;

        friend bool operator==(const Fingerprint&, const Fingerprint&) = default;
    };

    /// None where there is no file, or a stream.
    static std::optional<Fingerprint> fingerprint_at(const std::filesystem::path& path);
    static Fingerprint fingerprint_of(std::string_view content);
    static bool holds(const std::filesystem::path& path, std::string_view content);

    /// The first of the files that forbids writing them under this name.
    std::optional<std::filesystem::path> obstacle(const std::filesystem::path& name, std::string_view content,
                                                  std::span<const Companion> companions, bool is_spare) const;
    void write_companion(const std::filesystem::path& result, const Companion& companion);
    std::string why_kept(const std::filesystem::path& path) const;
    void tell_of_diversion(const std::filesystem::path& kept, const std::filesystem::path& written);

    Warn warn_;
    std::map<std::filesystem::path, std::optional<Fingerprint>> known_;
    bool has_diverted_ = false;
};

/// For 0, 1, 2…: b.wires.view itself, b-new.wires.view, b-new2.wires.view…
std::filesystem::path spare_name(const std::filesystem::path& path, int number);

/// Renames a file to the first free one of NAME.old, NAME.old2…, and returns that.
std::filesystem::path set_aside(const std::filesystem::path& path);
/// What has been set aside from this name, sorted.
std::vector<std::filesystem::path> files_set_aside(const std::filesystem::path& path);

}  // namespace weft
