#include "engine/files/sources.h"

#include <algorithm>
#include <mutex>

#include "io/error.h"

namespace weft::engine {

struct Sources::Source {
    explicit Source(const std::filesystem::path& path) { guard.adopt(path); }

    std::mutex mutex;
    std::vector<std::string> warnings;
    FileGuard guard{[this](const std::string& warning) { warnings.push_back(warning); }};
};

void Sources::add(const std::filesystem::path& path) {
    adopt_project_of(path, sources_.emplace_back(std::make_shared<Source>(path))->guard);
}

std::vector<std::string> Sources::save(const Design& design, const std::filesystem::path& output) const {
    const auto known = std::ranges::find_if(sources_, [&](const std::shared_ptr<Source>& source) {
        const std::lock_guard lock(source->mutex);
        return source->guard.knows(output);
    });
    const std::shared_ptr<Source> source = known != sources_.end() ? *known : std::make_shared<Source>(output);
    const std::lock_guard lock(source->mutex);
    source->warnings.clear();
    if (const std::filesystem::path written = engine::save(design, output, source->guard); written != output)
        throw InputError(
            output.string(),
            "this or its project has changed since it was read, so it stays as it is, and the result is in " +
                written.string());
    return source->warnings;
}

}  // namespace weft::engine
