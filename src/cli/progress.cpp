#include "cli/progress.h"

#include <fmt/core.h>

#include <algorithm>
#include <condition_variable>
#include <utility>

#include "io/text/counted.h"

namespace weft {
namespace {

constexpr std::int64_t bar_width = 16;
constexpr const char* wipe_line = "\r\x1B[K";
constexpr std::chrono::milliseconds pause_between_bars{200};
constexpr std::chrono::seconds pause_between_lines{5};

}  // namespace

void Progress::follow(RouteHooks& hooks) {
    hooks.on_begin = [this](std::string_view stage, int pair) {
        const std::lock_guard lock(mutex_);
        enter(stage, pair);
    };
    hooks.on_stage = [this](const StageFigures& stage) {
        const std::lock_guard lock(mutex_);
        enter(stage.stage, stage.pair);
        most_open_ = std::max(most_open_, stage.open + stage.routed);
        open_ = stage.open;
        if (stage.stage != "negotiate") overlaps_ = 0;
        show(logged_stages_.insert(stage.stage).second);
    };
    hooks.on_round = [this](std::int64_t open, std::int64_t overlaps) {
        const std::lock_guard lock(mutex_);
        open_ = open;
        overlaps_ = overlaps;
        show(false);
    };
    if (!console_.err_is_terminal) return;
    clock_ = std::jthread([this](const std::stop_token& stop) {
        std::condition_variable_any nothing;
        std::unique_lock lock(mutex_);
        while (!nothing.wait_for(lock, stop, pause_between_bars, [&] { return stop.stop_requested(); })) show(false);
    });
}

void Progress::enter(std::string_view stage, int pair) {
    stage_ = pair < 0 ? std::string(stage) : fmt::format("{}, pair {}", stage, pair + 1);
}

void Progress::show(bool is_news) {
    const Clock::time_point now = Clock::now();
    const Clock::duration pause = console_.err_is_terminal ? pause_between_bars : pause_between_lines;
    if (stage_.empty() || (!is_news && now < last_shown_ + pause)) return;
    last_shown_ = now;
    const std::string state =
        fmt::format("{:6.1f} s  {:<22} {} open{}", std::chrono::duration<double>(now - start_).count(), stage_, open_,
                    overlaps_ > 0 ? ", " + counted(overlaps_, "overlap") : "");
    if (!console_.err_is_terminal) {
        console_.err << state << '\n';
        return;
    }
    const std::int64_t done = std::clamp<std::int64_t>(most_open_ - open_ - overlaps_, 0, most_open_);
    const auto filled = static_cast<std::size_t>(most_open_ == 0 ? bar_width : bar_width * done / most_open_);
    console_.err << fmt::format("{}[{:.<{}}]{}", wipe_line, std::string(filled, '#'), bar_width, state) << std::flush;
    bar_is_shown_ = true;
}

void Progress::wipe_bar() {
    if (std::exchange(bar_is_shown_, false)) console_.err << wipe_line << std::flush;
}

void Progress::warn(const std::string& text) {
    const std::lock_guard lock(mutex_);
    wipe_bar();
    console_.warn(text);
}

void Progress::end() {
    clock_ = {};
    const std::lock_guard lock(mutex_);
    wipe_bar();
}

}  // namespace weft
