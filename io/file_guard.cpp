#include "io/file_guard.h"

#include <fmt/core.h>
#include <libdeflate.h>

#include <algorithm>
#include <cctype>
#include <fstream>

namespace weft {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t block_bytes = std::size_t{1} << 16U;
constexpr const char* aside_extension = ".old";

/// The same for all ways of naming a file.
fs::path identity_of(const fs::path& path) {
    std::error_code error;
    const fs::path canonical = fs::weakly_canonical(fs::absolute(path, error), error);
    return error ? path : canonical;
}

bool is_plain_file(const fs::path& path) {
    std::error_code error;
    return fs::is_regular_file(path, error) && !is_stream(path);
}

/// A link that leads nowhere takes a name too.
bool is_taken(const fs::path& path) {
    std::error_code error;
    return fs::exists(fs::symlink_status(path, error));
}

std::string next_block(std::ifstream& file) {
    std::string block(block_bytes, '\0');
    block.resize(static_cast<std::size_t>(file.read(block.data(), std::ssize(block)).gcount()));
    return block;
}

std::string from_second(int number) { return number > 1 ? std::to_string(number) : ""; }

fs::path beside(fs::path result, const Companion& companion) { return result.replace_extension(companion.extension); }

}  // namespace

// By content, as a time stamp may be coarse, and changes when a program saves the same bytes.
std::optional<FileGuard::Fingerprint> FileGuard::fingerprint_at(const fs::path& path) {
    if (!is_plain_file(path)) return std::nullopt;
    std::error_code error;
    Fingerprint fingerprint{fs::file_size(path, error)};
    for (std::ifstream file(path, std::ios::binary); file;) {
        const std::string block = next_block(file);
        fingerprint.checksum = libdeflate_crc32(fingerprint.checksum, block.data(), block.size());
    }
    return fingerprint;
}

FileGuard::Fingerprint FileGuard::fingerprint_of(std::string_view content) {
    return {content.size(), libdeflate_crc32(0, content.data(), content.size())};
}

bool FileGuard::holds(const fs::path& path, std::string_view content) {
    return fingerprint_at(path).value_or(Fingerprint{}) == fingerprint_of(content);
}

void FileGuard::adopt(const fs::path& path) {
    if (!path.empty()) known_[identity_of(path)] = fingerprint_at(path);
}

void FileGuard::adopt_if_marked(const fs::path& path, std::string_view mark) {
    if (!is_plain_file(path)) return;
    std::ifstream file(path, std::ios::binary);
    if (next_block(file).find(mark) != std::string::npos) adopt(path);
}

void FileGuard::disown(const fs::path& path) { known_.erase(identity_of(path)); }

bool FileGuard::knows(const fs::path& path) const { return known_.contains(identity_of(path)); }

bool FileGuard::may_replace(const fs::path& path) const {
    const std::optional<Fingerprint> found = fingerprint_at(path);
    if (!found) return true;
    const auto known = known_.find(identity_of(path));
    return known == known_.end() ? found->size == 0 : known->second == found;
}

fs::path FileGuard::place_for(const fs::path& path) const {
    for (int number = 0;; ++number)
        if (fs::path name = spare_name(path, number); may_replace(name)) return name;
}

std::optional<fs::path> FileGuard::obstacle(const fs::path& name, std::string_view content,
                                            std::span<const Companion> companions, bool is_spare) const {
    for (const Companion& companion : companions) {
        const fs::path path = beside(name, companion);
        // Rules that the run has read are the design's own, and must not be moved from under it.
        const bool may_set_aside = companion.kind == Companion::Kind::rules && !is_spare && !knows(path);
        if (!may_set_aside && !may_replace(path) && !holds(path, companion.content)) return path;
    }
    if (!may_replace(name) && !holds(name, content)) return name;
    return std::nullopt;
}

void FileGuard::write_companion(const fs::path& result, const Companion& companion) {
    const fs::path path = beside(result, companion);
    if (!holds(path, companion.content)) {
        if (companion.kind == Companion::Kind::rules && is_taken(path))
            warn_(fmt::format("{} did not hold the rules of {}, and is now {}", path.string(), result.string(),
                              set_aside(path).string()));
        if (!companion.content.empty()) write_file(path, companion.content);
    }
    if (companion.kind == Companion::Kind::work) known_[identity_of(path)] = fingerprint_of(companion.content);
}

fs::path FileGuard::write(const fs::path& path, std::string_view content, Sync sync,
                          std::span<const Companion> companions) {
    std::optional<fs::path> kept;
    for (int number = 0;; ++number) {
        fs::path name = spare_name(path, number);
        // Writing takes time, so the look comes after it.
        PendingFile pending(name, content, sync);
        if (const std::optional<fs::path> found = obstacle(name, content, companions, number > 0)) {
            if (!kept) kept = found;
            continue;
        }
        for (const Companion& companion : companions) write_companion(name, companion);
        pending.commit();
        if (kept) tell_of_diversion(*kept, name);
        known_[identity_of(name)] = fingerprint_of(content);
        return name;
    }
}

fs::path FileGuard::write_with(const fs::path& path, const std::function<void(const fs::path&)>& writer) {
    fs::path name = place_for(path);
    writer(name);
    if (name != path) tell_of_diversion(path, name);
    adopt(name);
    return name;
}

void FileGuard::make_room(const fs::path& path) {
    if (may_replace(path)) return;
    const std::string reason = why_kept(path);
    warn_(fmt::format("{}, and is now {}", reason, set_aside(path).string()));
}

std::string FileGuard::why_kept(const fs::path& path) const {
    return path.string() +
           (knows(path) ? " was changed by another program" : " holds work that this run did not start from");
}

void FileGuard::tell_of_diversion(const fs::path& kept, const fs::path& written) {
    has_diverted_ = true;
    if (!knows(written))
        warn_(fmt::format("{}, so it stays as it is, and Weft writes {} instead", why_kept(kept), written.string()));
}

fs::path spare_name(const fs::path& path, int number) {
    if (number == 0) return path;
    // Before all extensions, so that files which are named after each other still are. The 2 of v1.2 is none.
    std::string name = path.filename().string();
    std::size_t dot = name.find('.', 1);
    while (dot != std::string::npos && std::isalpha(static_cast<unsigned char>(name[dot + 1])) == 0)
        dot = name.find('.', dot + 1);
    return path.parent_path() / name.insert(std::min(dot, name.size()), "-new" + from_second(number));
}

fs::path set_aside(const fs::path& path) {
    for (int number = 1;; ++number) {
        fs::path aside = path.string() + aside_extension + from_second(number);
        if (is_taken(aside)) continue;
        std::error_code error;
        fs::rename(path, aside, error);
        if (error) fail_on(path, "set it aside", error.value());
        return aside;
    }
}

std::vector<fs::path> files_set_aside(const fs::path& path) {
    const std::string start = path.filename().string() + aside_extension;
    std::vector<fs::path> found;
    std::error_code error;
    for (const fs::directory_entry& entry : fs::directory_iterator(fs::absolute(path).parent_path(), error))
        if (entry.path().filename().string().starts_with(start))
            found.push_back(path.parent_path() / entry.path().filename());
    std::ranges::sort(found);
    return found;
}

}  // namespace weft
