#pragma once

#include <cstdint>
#include <ostream>
#include <string>
#include <vector>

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
};

inline void print_warnings(const std::vector<std::string>& warnings, const Console& console) {
    for (const std::string& warning : warnings) console.err << "warning: " << warning << '\n';
}

}  // namespace weft
