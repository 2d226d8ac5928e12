#pragma once

#include <chrono>
#include <map>
#include <utility>
#include <vector>

#include "batch/run/running_job.h"

namespace weft::batch {

/// How long a process sleeps when nothing has happened. Half of it is lost with each job.
inline constexpr std::chrono::milliseconds nap{5};

struct EndedJob {
    std::size_t number = 0;
    JobRow row;
};

/// Somewhere to run jobs. No call waits.
class Machine {
public:
    virtual ~Machine() = default;

    virtual int cores() const = 0;
    virtual void start(std::size_t number, const Job& job, int threads) = 0;
    virtual std::vector<EndedJob> collect() = 0;
    /// Asks the running jobs for their best results so far.
    virtual void stop() = 0;
    /// Whether it has had a signal of its own.
    virtual bool wants_to_stop() const { return false; }
};

class LocalMachine final : public Machine {
public:
    explicit LocalMachine(int cores) : cores_(cores) {}

    int cores() const override { return cores_; }

    void start(std::size_t number, const Job& job, int threads) override { running_.try_emplace(number, job, threads); }

    std::vector<EndedJob> collect() override {
        std::vector<EndedJob> ended;
        for (auto& [number, job] : running_)
            if (std::optional<JobRow> row = job.poll()) ended.push_back({number, std::move(*row)});
        for (const EndedJob& job : ended) running_.erase(job.number);
        return ended;
    }

    void stop() override {
        for (auto& [number, job] : running_) job.stop();
    }

private:
    int cores_;
    std::map<std::size_t, RunningJob> running_;
};

}  // namespace weft::batch
