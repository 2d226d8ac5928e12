#include "batch/run/process.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <system_error>

#include "engine/report/memory_use.h"
#include "io/error.h"
#include "shell/console.h"

namespace weft::batch {
namespace {

constexpr unsigned most_seconds_to_answer = 60;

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
    ::close_range(STDERR_FILENO + 1, ~0U, CLOSE_RANGE_CLOEXEC);
    if (::getppid() == parent) ::execv(this_program, words);
    ::_exit(static_cast<int>(ExitStatus::machine_failure));
}

/// Returns once the child has become the job, as until then its memory and its signal handlers are the batch's.
pid_t start_job(int log, char* const* words) {
    std::array<int, 2> closed_by_exec{};
    if (::pipe2(closed_by_exec.data(), O_CLOEXEC) != 0) return -1;
    const pid_t parent = ::getpid();
    const pid_t job = ::fork();
    if (job == 0) become_job(parent, log, words);
    const int code = errno;
    ::close(closed_by_exec[1]);
    char nothing = 0;
    [[maybe_unused]] const ssize_t count = ::read(closed_by_exec[0], &nothing, 1);
    ::close(closed_by_exec[0]);
    errno = code;
    return job;
}

}  // namespace

Process::Process(std::vector<std::string> arguments, const std::filesystem::path& log) {
    arguments.insert(arguments.begin(), "weft");
    std::vector<char*> words(arguments.size() + 1);
    for (std::size_t k = 0; k < arguments.size(); ++k) words[k] = arguments[k].data();
    const int descriptor = ::open(log.c_str(), O_WRONLY | O_CREAT | O_TRUNC, DEFFILEMODE);
    if (descriptor < 0) cannot_start(log.string(), errno);
    std::signal(SIGCHLD, SIG_DFL);  // were it ignored, the status would be lost
    id_ = start_job(descriptor, words.data());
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
    if (::waitpid(id_, &status, WNOHANG) != id_) return std::nullopt;
    id_ = 0;
    return End{WIFEXITED(status) ? WEXITSTATUS(status) : -1, WIFSIGNALED(status) ? WTERMSIG(status) : 0};
}

void Process::send(int signal) const {
    if (id_ > 0) ::kill(id_, signal);
}

double Process::mebibytes() const { return mebibytes_held_by(id_); }

std::optional<bool> ask_in_isolation(const std::function<bool()>& question) {
    enum Answer : int { no = 10, yes, none };
    std::signal(SIGCHLD, SIG_DFL);
    const pid_t child = ::fork();
    if (child == 0) {
        ::alarm(most_seconds_to_answer);
        try {
            ::_exit(question() ? yes : no);
        } catch (...) {
            ::_exit(none);
        }
    }
    int status = 0;
    if (child < 0 || ::waitpid(child, &status, 0) != child || !WIFEXITED(status)) return std::nullopt;
    if (WEXITSTATUS(status) != yes && WEXITSTATUS(status) != no) return std::nullopt;
    return WEXITSTATUS(status) == yes;
}

}  // namespace weft::batch
