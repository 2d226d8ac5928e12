#include "engine/report/memory_use.h"

#include <algorithm>
#include <fstream>
#include <string>
#include <string_view>

namespace weft {
namespace {

constexpr double kibibytes_per_mebibyte = 1024;

double mebibytes_in_status(const std::string& process, std::initializer_list<std::string_view> keys) {
    std::ifstream figures("/proc/" + process + "/status");
    double total = 0;
    for (std::string line; std::getline(figures, line);)
        if (std::ranges::any_of(keys, [&](std::string_view key) { return line.starts_with(key); }))
            total += std::stod(line.substr(line.find(':') + 1));
    return total / kibibytes_per_mebibyte;
}

}  // namespace

double mebibytes_held_by(pid_t process) { return mebibytes_in_status(std::to_string(process), {"VmRSS:", "VmSwap:"}); }

double own_peak_mebibytes() { return mebibytes_in_status("self", {"VmHWM:"}); }

}  // namespace weft
