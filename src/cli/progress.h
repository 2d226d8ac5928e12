#pragma once

#include <chrono>
#include <cstdint>
#include <mutex>
#include <set>
#include <string>
#include <thread>

#include "route/common/hooks.h"
#include "shell/console.h"

namespace weft {

/// Shows how a run goes. A terminal gets one bar, which is wiped at the end. A log gets a line for each stage, and for
/// rounds and stages that repeat, one every few seconds.
class Progress {
public:
    explicit Progress(const Console& console) : console_(console) {}
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress() { end(); }

    void follow(RouteHooks& hooks);
    /// On a line of its own.
    void warn(const std::string& text);
    void end();

private:
    using Clock = std::chrono::steady_clock;

    // These need `mutex_`.
    void enter(std::string_view stage, int pair);
    void show(bool is_news);
    void wipe_bar();

    const Console& console_;
    std::mutex mutex_;
    const Clock::time_point start_ = Clock::now();
    Clock::time_point last_shown_ = start_;
    std::set<std::string> logged_stages_;
    std::string stage_;
    std::int64_t most_open_ = 0;
    std::int64_t open_ = 0;
    std::int64_t overlaps_ = 0;
    bool bar_is_shown_ = false;
    std::jthread clock_;
};

}  // namespace weft
