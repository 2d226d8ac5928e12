#pragma once

#include <list>
#include <memory>
#include <optional>
#include <string>

namespace weft::batch {

/// Whether mpirun, or another launcher of Open MPI's programs, has started this process.
bool is_launched_as_rank();

/// Messages between ranks. Open MPI is loaded only here, so that nothing else needs it or pays for it.
/// No call but the first and the last waits, because Open MPI waits by spinning.
class Mpi {
public:
    struct Message {
        int tag = 0;
        std::string bytes;
    };

    /// Throws MachineError if Open MPI is not installed.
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
    struct Library;
    struct Sending {
        std::string bytes;
        void* request = nullptr;
    };

    void forget_sent();

    std::unique_ptr<Library> library_;
    std::list<Sending> sending_;
    int rank_ = 0;
    int size_ = 1;
};

}  // namespace weft::batch
