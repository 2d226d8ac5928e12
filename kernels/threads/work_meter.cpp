#include "kernels/threads/work_meter.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>
#include <vector>

namespace weft {
namespace {

/// An allowance for waking the cores and meeting again after each loop.
constexpr double seconds_per_barrier = 5e-6;

/// Found by the thread rather than passed along, so that kernels need not know that they are timed.
thread_local WorkMeter* meter_of_thread = nullptr;

double finish_time(std::span<const float> tasks, std::size_t cores) {
    if (tasks.size() <= cores) return *std::max_element(tasks.begin(), tasks.end());
    std::vector<float> free_at(cores);
    for (const float task : tasks) {
        std::pop_heap(free_at.begin(), free_at.end(), std::greater<>());
        free_at.back() += task;
        std::push_heap(free_at.begin(), free_at.end(), std::greater<>());
    }
    return *std::max_element(free_at.begin(), free_at.end());
}

}  // namespace

WorkMeter::WorkMeter() : outer_(std::exchange(meter_of_thread, this)) {}

WorkMeter::~WorkMeter() { meter_of_thread = outer_; }

void WorkMeter::end_serial_stretch() {
    const Clock::time_point now = Clock::now();
    const double seconds = std::chrono::duration<double>(now - std::exchange(serial_since_, now)).count();
    reading_.work += seconds;
    reading_.critical_path += seconds;
    for (double& time : reading_.predicted) time += seconds;
}

WorkMeter::Reading WorkMeter::read() {
    end_serial_stretch();
    return std::exchange(reading_, {});
}

WorkMeter::Loop::Loop() : meter_(std::exchange(meter_of_thread, nullptr)) {
    if (meter_ != nullptr) meter_->end_serial_stretch();
}

WorkMeter::Loop::~Loop() {
    if (meter_ != nullptr) meter_->serial_since_ = Clock::now();
    meter_of_thread = meter_;
}

void WorkMeter::Loop::add_tasks(std::span<const float> seconds) {
    if (meter_ == nullptr || seconds.empty()) return;
    Reading& reading = meter_->reading_;
    reading.work += std::accumulate(seconds.begin(), seconds.end(), 0.0);
    reading.critical_path += *std::max_element(seconds.begin(), seconds.end());
    for (std::size_t k = 0; k < predicted_cores.size(); ++k)
        reading.predicted[k] += finish_time(seconds, predicted_cores[k]) + seconds_per_barrier;
}

}  // namespace weft
