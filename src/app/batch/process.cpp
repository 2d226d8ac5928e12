#include "app/batch/process.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <fstream>
#include <system_error>

#include "app/console.h"
#include "io/error.h"

namespace weft::batch {
namespace {

constexpr double kibibytes_per_mebibyte = 1024;

[[noreturn]] void cannot_start(const std::string& culprit, int code) {
    throw MachineError(fmt::format("cannot start the job: {}: {}", culprit, std::generic_category().message(code)));
}

/// Runs between fork and exec, where only system calls are safe.
[[noreturn]] void become_job(pid_t parent, int log, char* const* words) {
    std::signal(SIGINT, SIG_DFL);
    std::signal(SIGTERM, SIG_DFL);
    ::prctl(PR_SET_PDEATHSIG, SIGKILL);
    ::dup2(log, STDOUT_FILENO);
    ::dup2(log, STDERR_FILENO);
    // When the machine runs out of memory, the kernel is to end a job rather than the batch.
    [[maybe_unused]] const ssize_t written = ::write(::open("/proc/self/oom_score_adj", O_WRONLY), "1000", 4);
    ::close_range(STDERR_FILENO + 1, ~0U, 0);
    if (::getppid() == parent) ::execv(this_program, words);
    ::_exit(static_cast<int>(ExitStatus::machine_failure));
}

}  // namespace

Process::Process(std::vector<std::string> arguments, const std::filesystem::path& log) {
    arguments.insert(arguments.begin(), "weft");
    std::vector<char*> words(arguments.size() + 1);
    for (std::size_t k = 0; k < arguments.size(); ++k) words[k] = arguments[k].data();
    const int descriptor = ::open(log.c_str(), O_WRONLY | O_CREAT | O_TRUNC, DEFFILEMODE);
    if (descriptor < 0) cannot_start(log.string(), errno);
    std::signal(SIGCHLD, SIG_DFL);  // were it ignored, the status would be lost
    const pid_t parent = ::getpid();
    id_ = ::fork();
    if (id_ == 0) become_job(parent, descriptor, words.data());
    const int code = errno;
    ::close(descriptor);
    if (id_ < 0) cannot_start("fork", code);
}

Process::~Process() {
    if (id_ == 0) return;
    send(SIGKILL);
    ::waitpid(id_, nullptr, 0);
}

std::optional<Process::End> Process::poll() {
    int status = 0;
    rusage usage{};
    if (::wait4(id_, &status, WNOHANG, &usage) != id_) return std::nullopt;
    id_ = 0;
    return End{WIFEXITED(status) ? WEXITSTATUS(status) : -1, WIFSIGNALED(status) ? WTERMSIG(status) : 0,
               static_cast<double>(usage.ru_maxrss) / kibibytes_per_mebibyte};
}

void Process::send(int signal) const {
    if (id_ > 0) ::kill(id_, signal);
}

double Process::mebibytes() const {
    std::ifstream figures(fmt::format("/proc/{}/status", id_));
    double total = 0;
    for (std::string line; std::getline(figures, line);)
        if (line.starts_with("VmRSS:") || line.starts_with("VmSwap:"))
            total += std::stod(line.substr(line.find(':') + 1));
    return total / kibibytes_per_mebibyte;
}

}  // namespace weft::batch
