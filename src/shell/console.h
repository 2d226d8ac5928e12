#pragma once

#include <cstdint>
#include <ostream>
#include <string>
#include <vector>

#include "io/file_guard.h"

namespace CLI {
class App;
}

namespace weft {

enum class ExitStatus : std::uint8_t {
    success = 0,     ///< complete and legal
    incomplete = 1,  ///< finished, with connections open or rules broken
    bad_input = 2,
    machine_failure = 3,
};

/// Where a command talks: results to `out`; progress, warnings and errors to `err`.
struct Console {
    std::ostream& out;
    std::ostream& err;
    bool err_is_terminal = false;

    void warn(const std::string& text) const { err << "warning: " << text << '\n'; }
    Warn warner() const {
        return [*this](const std::string& text) { warn(text); };
    }
};

inline void print_warnings(const std::vector<std::string>& warnings, const Console& console) {
    for (const std::string& warning : warnings) console.warn(warning);
}

/// A script must not take what lies under the output's name for the result, if that went elsewhere.
inline ExitStatus status_after(const FileGuard& guard, bool has_succeeded = true) {
    return has_succeeded && !guard.has_diverted() ? ExitStatus::success : ExitStatus::incomplete;
}

/// Does what a command line asks for. A front's `declare_…` adds a command's options to its parser, and returns this.
using Action = std::function<ExitStatus(const Console&)>;

}  // namespace weft
