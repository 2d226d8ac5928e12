#pragma once

#include <array>
#include <bitset>
#include <chrono>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "kernels/threads/work_meter.h"
#include "route/common/hooks.h"

namespace weft {

/// What can be switched on and off, in the order of use.
enum class Stage : std::uint8_t {
    patterns,
    local_search,
    junctions,
    escape,
    inner,
    outer,
    waves,
    restarts,
    exchange,
    close,
    other_ends,
    exact,
    corridors,
    complete,
    absorb,
    negotiate,
    redraw,
    polish,
    straighten,
    clear_pins,
    single_row,
    fan_out,
    global_plan,
    couple,
    regular,
};

/// What a step made or improved.
struct Yield {
    std::int64_t count = 0;
    std::string unit;
};

/// One run's choice of stages, its clock and its record.
class Plan {
public:
    /// `count_open` tells how many connections have no wire. Throws std::invalid_argument for an unknown stage name.
    Plan(const RouteOptions& options, const RouteHooks& hooks, std::function<std::int64_t()> count_open);

    const RouteOptions& options() const { return *options_; }
    SearchLog* log() const { return hooks_->log; }
    bool has(Stage stage) const { return chosen_[index(stage)]; }
    bool must_stop();
    /// The same for any thread, within a task.
    bool is_overdue() const;
    /// Makes `must_stop` true once all but this share of the time limit has passed.
    void hold_back(double share) { held_back_ = share; }
    /// Shortens the time limit by this share, for work that calls `hold_back` itself.
    void reserve(double share) { reserved_ = share; }
    bool stopped_early() const { return stopped_; }

    /// The pair to which the following steps are put down, or -1 for the whole stack.
    void enter_pair(int pair) { pair_ = pair; }
    int pair() const { return pair_; }

    std::int64_t open_count() const { return count_open_(); }
    void count_open_with(std::function<std::int64_t()> count_open) { count_open_ = std::move(count_open); }

    void begin(Stage stage) const {
        if (hooks_->on_begin) hooks_->on_begin(name_of(stage), pair_);
    }
    /// Records the time since the last record, and the connections gained in it.
    void record(std::string_view step, Yield yield);

    /// Runs and records `work`, which returns a `Yield`, if the stage is chosen and there is time left.
    void run(Stage stage, const auto& work) {
        if (!has(stage) || must_stop()) return;
        begin(stage);
        record(name_of(stage), work());
        if (after_stage_) after_stage_();
    }
    void after_each_stage(std::function<void()> action) { after_stage_ = std::move(action); }

    /// Hands `source.wiring()` to a caller who watches.
    void show(const auto& source) const {
        if (hooks_->wants_wires && hooks_->wants_wires()) hand_over(source.wiring());
    }
    void warn(const std::string& text) const {
        if (hooks_->on_warning) hooks_->on_warning(text);
    }
    /// Seconds since the run began.
    double elapsed() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }
    void end_round(std::int64_t contested) const {
        begin(Stage::negotiate);
        if (hooks_->on_round) hooks_->on_round(open_count(), contested);
    }

    std::vector<StageFigures> take_figures() { return std::move(figures_); }

private:
    using Clock = std::chrono::steady_clock;

    static std::string_view name_of(Stage stage);
    void hand_over(const Wiring& wiring) const { hooks_->on_wires(wiring); }
    void hand_over(const pcb::Wiring& wiring) const { hooks_->on_tracks(wiring); }

    const RouteOptions* options_;
    const RouteHooks* hooks_;
    std::function<std::int64_t()> count_open_;
    std::function<void()> after_stage_;
    std::bitset<32> chosen_;
    WorkMeter meter_;
    Clock::time_point start_ = Clock::now();
    Clock::time_point last_record_ = start_;
    std::int64_t open_ = -1;
    int pair_ = -1;
    double held_back_ = 0;
    double reserved_ = 0;
    bool stopped_ = false;
    std::vector<StageFigures> figures_;
};

}  // namespace weft
