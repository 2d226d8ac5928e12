#pragma once

#include <sys/types.h>

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace weft::batch {

/// This leads to the running program even after an upgrade has replaced its file.
inline constexpr const char* this_program = "/proc/self/exe";

/// Another run of this program, which dies with the thread that started it, however that ends.
class Process {
public:
    struct End {
        int status = 0;
        int signal = 0;  ///< that ended it, or 0
    };

    /// All that it prints goes to `log`. Throws MachineError.
    Process(std::vector<std::string> arguments, const std::filesystem::path& log);
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;
    ~Process();

    /// Does not wait. Once it has given an end, call nothing more.
    std::optional<End> poll();
    void send(int signal) const;
    /// What it has in RAM or swap.
    double mebibytes() const;

private:
    pid_t id_ = 0;
};

/// Asks in a copy of this process, so that a crash, a hang or an exception there only leaves no answer.
std::optional<bool> ask_in_isolation(const std::function<bool()>& question);

}  // namespace weft::batch
