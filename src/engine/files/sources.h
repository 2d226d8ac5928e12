#pragma once

#include <memory>

#include "engine/design.h"

namespace weft::engine {

/// Guards the files that a design in memory was read from. Copies share that, so that Weft's own writes are no change.
class Sources {
public:
    /// Call this before reading the file.
    void add(const std::filesystem::path& path);
    /// A file that was not read is replaced as asked. One that has changed since stays: the result gets another name,
    /// and InputError tells which. Returns the warnings.
    std::vector<std::string> save(const Design& design, const std::filesystem::path& output) const;

private:
    struct Source;

    std::vector<std::shared_ptr<Source>> sources_;
};

}  // namespace weft::engine
