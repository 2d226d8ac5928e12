#pragma once

#include <mpi.h>

#include <cstdint>
#include <list>
#include <optional>
#include <string>

namespace weft::batch {

enum class Launch : std::uint8_t {
    alone,
    as_rank,
    as_spare_copy,  ///< one of several, but not the first, from a launcher that this MPI cannot talk to
};

Launch how_launched();

/// Messages between ranks. No call but the first and the last waits, because MPI waits by spinning.
class Mpi {
public:
    struct Message {
        int tag = 0;
        std::string bytes;
    };

    Mpi();
    Mpi(const Mpi&) = delete;
    Mpi& operator=(const Mpi&) = delete;
    /// Waits for the other ranks, unless an exception is under way: the launcher then ends them.
    ~Mpi();

    int rank() const { return rank_; }
    int size() const { return size_; }
    void send(int to, Message message);
    std::optional<Message> receive(int from);

private:
    struct Sending {
        std::string bytes;
        MPI_Request request = MPI_REQUEST_NULL;
    };

    void forget_sent();

    std::list<Sending> sending_;
    int rank_ = 0;
    int size_ = 1;
};

}  // namespace weft::batch
