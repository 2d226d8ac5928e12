#include "batch/run/ranks.h"

#include <fmt/core.h>

#include <thread>

namespace weft::batch {
namespace {

/// Numbers come first in a message, each on a line.
enum Tag : int {
    offer_tag,  ///< cores
    start_tag,  ///< number, threads, the packed job
    ended_tag,  ///< number, the row as CSV
    stop_tag,   ///< either way
    dismiss_tag,
};

int take_number(std::string& bytes) {
    const int number = std::stoi(bytes);
    bytes.erase(0, bytes.find('\n') + 1);
    return number;
}

}  // namespace

RemoteMachine::RemoteMachine(Mpi& mpi, int rank) : mpi_(mpi), rank_(rank) {
    std::optional<Mpi::Message> offer;
    while (!(offer = mpi_.receive(rank_))) std::this_thread::sleep_for(nap);
    cores_ = take_number(offer->bytes);
}

RemoteMachine::~RemoteMachine() { mpi_.send(rank_, {dismiss_tag, {}}); }

void RemoteMachine::start(std::size_t number, const Job& job, int threads) {
    mpi_.send(rank_, {start_tag, fmt::format("{}\n{}\n{}", number, threads, pack(job))});
}

std::vector<EndedJob> RemoteMachine::collect() {
    std::vector<EndedJob> ended;
    while (auto message = mpi_.receive(rank_)) {
        wants_to_stop_ |= message->tag == stop_tag;
        if (message->tag != ended_tag) continue;
        const auto number = static_cast<std::size_t>(take_number(message->bytes));
        ended.push_back({number, unpack_outcome(message->bytes, fmt::format("rank {}", rank_))});
    }
    return ended;
}

void RemoteMachine::stop() { mpi_.send(rank_, {stop_tag, {}}); }

void serve_first_rank(Mpi& mpi, Machine& machine, const std::atomic<bool>& stop) {
    mpi.send(0, {offer_tag, fmt::format("{}\n", machine.cores())});
    for (bool has_asked_to_stop = false;; std::this_thread::sleep_for(nap)) {
        while (auto message = mpi.receive(0)) {
            if (message->tag == dismiss_tag) return;
            if (message->tag == stop_tag) machine.stop();
            if (message->tag != start_tag) continue;
            const auto number = static_cast<std::size_t>(take_number(message->bytes));
            const int threads = take_number(message->bytes);
            machine.start(number, unpack_job(message->bytes), threads);
        }
        if (stop && !std::exchange(has_asked_to_stop, true)) mpi.send(0, {stop_tag, {}});
        for (const EndedJob& job : machine.collect())
            mpi.send(0, {ended_tag, fmt::format("{}\n{}", job.number, pack(job.row))});
    }
}

}  // namespace weft::batch
