#pragma once

#include <array>
#include <chrono>
#include <span>

namespace weft {

/// Times the parallel loops that its thread starts while it lives, task by task, and everything between them as
/// serial. A loop within a task counts as part of that task.
class WorkMeter {
public:
    static constexpr std::array<int, 2> predicted_cores{16, 64};

    /// In seconds.
    struct Reading {
        double work = 0;
        double critical_path = 0;
        /// The time on `predicted_cores`, if each task took as long as it did here and went to the first free core.
        std::array<double, predicted_cores.size()> predicted{};
    };

    WorkMeter();
    ~WorkMeter();
    WorkMeter(const WorkMeter&) = delete;
    WorkMeter& operator=(const WorkMeter&) = delete;

    /// Everything since the last reading.
    Reading read();

    /// One parallel loop, for as long as this lives.
    class Loop {
    public:
        Loop();
        ~Loop();
        Loop(const Loop&) = delete;
        Loop& operator=(const Loop&) = delete;

        void add_tasks(std::span<const float> seconds);

    private:
        WorkMeter* meter_;
    };

private:
    using Clock = std::chrono::steady_clock;

    void end_serial_stretch();

    WorkMeter* outer_;
    Clock::time_point serial_since_ = Clock::now();
    Reading reading_;
};

}  // namespace weft
