#pragma once

#include <atomic>
#include <csignal>

namespace weft {

/// While one of these lives, SIGINT and SIGTERM set a flag instead of ending the process.
/// A signal that comes a second or more after the first ends it at once.
class StopSignals {
public:
    StopSignals();
    StopSignals(const StopSignals&) = delete;
    StopSignals& operator=(const StopSignals&) = delete;
    ~StopSignals();

    const std::atomic<bool>& flag() const;

private:
    struct sigaction interrupt_before_ {};
    struct sigaction terminate_before_ {};
};

}  // namespace weft
