#pragma once

#include <atomic>

#include "batch/run/machine.h"
#include "batch/run/mpi.h"

namespace weft::batch {

/// Another rank, as rank 0 sees it. It is dismissed when this ends.
class RemoteMachine final : public Machine {
public:
    /// Waits for the rank to tell its cores.
    RemoteMachine(Mpi& mpi, int rank);
    RemoteMachine(const RemoteMachine&) = delete;
    RemoteMachine& operator=(const RemoteMachine&) = delete;
    ~RemoteMachine() override;

    int cores() const override { return cores_; }
    void start(std::size_t number, const Job& job, int threads) override;
    std::vector<EndedJob> collect() override;
    void stop() override;
    bool wants_to_stop() const override { return wants_to_stop_; }

private:
    Mpi& mpi_;
    int rank_;
    int cores_ = 0;
    bool wants_to_stop_ = false;
};

/// The other end of a RemoteMachine: runs what rank 0 hands out, until dismissed.
void serve_first_rank(Mpi& mpi, Machine& machine, const std::atomic<bool>& stop);

}  // namespace weft::batch
