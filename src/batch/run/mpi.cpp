#include "batch/run/mpi.h"

#include <unistd.h>

#include <cstdlib>
#include <exception>
#include <string_view>
#include <utility>

namespace weft::batch {
namespace {

/// A rank's number alone may be left over from another program, and MPI would end the process for want of a server.
bool has_pmix_server() {
    for (char** variable = environ; *variable != nullptr; ++variable)
        if (std::string_view(*variable).starts_with("PMIX_SERVER_URI")) return std::getenv("PMIX_RANK") != nullptr;
    return false;
}

}  // namespace

Launch how_launched() {
    if (has_pmix_server()) return Launch::as_rank;
    const char* const rank = std::getenv("PMI_RANK");
    if (rank == nullptr) return Launch::alone;
#ifdef OPEN_MPI
    return std::string_view(rank) == "0" ? Launch::alone : Launch::as_spare_copy;
#else
    return Launch::as_rank;
#endif
}

// A call that fails ends all ranks, so none has a result to check.
Mpi::Mpi() {
    MPI_Init(nullptr, nullptr);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
}

Mpi::~Mpi() {
    if (std::uncaught_exceptions() > 0) return;
    while (!sending_.empty()) forget_sent();
    MPI_Finalize();
}

void Mpi::forget_sent() {
    sending_.remove_if([](Sending& sending) {
        int is_sent = 0;
        MPI_Test(&sending.request, &is_sent, MPI_STATUS_IGNORE);
        return is_sent != 0;
    });
}

void Mpi::send(int to, Message message) {
    Sending& sending = sending_.emplace_back(Sending{std::move(message.bytes)});
    MPI_Isend(sending.bytes.data(), static_cast<int>(sending.bytes.size()), MPI_BYTE, to, message.tag, MPI_COMM_WORLD,
              &sending.request);
    forget_sent();
}

std::optional<Mpi::Message> Mpi::receive(int from) {
    forget_sent();
    MPI_Status status{};
    int has_come = 0;
    MPI_Iprobe(from, MPI_ANY_TAG, MPI_COMM_WORLD, &has_come, &status);
    if (has_come == 0) return std::nullopt;
    int count = 0;
    MPI_Get_count(&status, MPI_BYTE, &count);
    Message message{status.MPI_TAG, std::string(static_cast<std::size_t>(count), '\0')};
    MPI_Recv(message.bytes.data(), count, MPI_BYTE, from, status.MPI_TAG, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    return message;
}

}  // namespace weft::batch
