#include "shell/stop_signals.h"

#include <cstdint>
#include <ctime>

namespace weft {
namespace {

/// `timeout` and job schedulers signal both a process and its group, which must count as one request.
constexpr std::int64_t same_request_milliseconds = 1000;

// A signal handler can reach nothing but globals.
std::atomic<bool> stop_requested;
std::atomic<std::int64_t> first_request_at;

void on_signal(int signal) {
    timespec time{};
    clock_gettime(CLOCK_MONOTONIC, &time);
    const std::int64_t now = std::int64_t{time.tv_sec} * 1000 + time.tv_nsec / 1'000'000;
    if (!stop_requested) {
        first_request_at = now;
        stop_requested = true;
    } else if (now - first_request_at >= same_request_milliseconds) {
        std::signal(signal, SIG_DFL);
        std::raise(signal);
    }
}

}  // namespace

StopSignals::StopSignals() {
    stop_requested = false;
    struct sigaction action {};
    action.sa_handler = on_signal;
    action.sa_flags = SA_RESTART;
    sigaction(SIGINT, &action, &interrupt_before_);
    sigaction(SIGTERM, &action, &terminate_before_);
}

StopSignals::~StopSignals() {
    sigaction(SIGINT, &interrupt_before_, nullptr);
    sigaction(SIGTERM, &terminate_before_, nullptr);
}

const std::atomic<bool>& StopSignals::flag() const { return stop_requested; }

}  // namespace weft
