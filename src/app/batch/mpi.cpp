#include "app/batch/mpi.h"

#include <dlfcn.h>
#include <fmt/core.h>

#include <cstdlib>
#include <exception>
#include <utility>

#include "io/error.h"

namespace weft::batch {
namespace {

// The number in the name stands for the binary interface that is declared here, in which a handle is an address.
constexpr const char* mpi_library = "libmpi.so.40";
constexpr int any_tag = -1;

struct MpiStatus {
    int source;
    int tag;
    int error;
    int cancelled;
    std::size_t bytes;
};

[[noreturn]] void cannot_load() {
    throw MachineError(
        fmt::format("started as a rank, but cannot load Open MPI (Debian's openmpi-bin): {}", ::dlerror()));
}

void* open_library() {
    void* const library = ::dlopen(mpi_library, RTLD_NOW | RTLD_GLOBAL);  // its plug-ins need its symbols
    if (library == nullptr) cannot_load();
    return library;
}

}  // namespace

/// A call that fails ends all ranks, so none has a result to check.
struct Mpi::Library {
    struct Symbol {
        void* address;
        template <class Type>
        operator Type*() const {
            return reinterpret_cast<Type*>(address);
        }
    };

    Symbol find(const char* name) const {
        void* const address = ::dlsym(handle, name);
        if (address == nullptr) cannot_load();
        return {address};
    }

    void* handle = open_library();
    void* world = find("ompi_mpi_comm_world");
    void* byte = find("ompi_mpi_byte");
    int (*init)(int*, char***) = find("MPI_Init");
    int (*finalize)() = find("MPI_Finalize");
    int (*rank)(void*, int*) = find("MPI_Comm_rank");
    int (*size)(void*, int*) = find("MPI_Comm_size");
    int (*start_sending)(const void*, int, void*, int, int, void*, void**) = find("MPI_Isend");
    int (*test)(void**, int*, MpiStatus*) = find("MPI_Test");
    int (*probe)(int, int, void*, int*, MpiStatus*) = find("MPI_Iprobe");
    int (*count)(const MpiStatus*, void*, int*) = find("MPI_Get_count");
    int (*receive)(void*, int, void*, int, int, void*, MpiStatus*) = find("MPI_Recv");
};

bool is_launched_as_rank() {
    return std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr || std::getenv("PMIX_RANK") != nullptr;
}

Mpi::Mpi() : library_(std::make_unique<Library>()) {
    library_->init(nullptr, nullptr);
    library_->rank(library_->world, &rank_);
    library_->size(library_->world, &size_);
}

Mpi::~Mpi() {
    if (std::uncaught_exceptions() > 0) return;
    while (!sending_.empty()) forget_sent();
    library_->finalize();
}

void Mpi::forget_sent() {
    sending_.remove_if([&](Sending& sending) {
        int is_sent = 0;
        library_->test(&sending.request, &is_sent, nullptr);
        return is_sent != 0;
    });
}

void Mpi::send(int to, Message message) {
    Sending& sending = sending_.emplace_back(Sending{std::move(message.bytes)});
    library_->start_sending(sending.bytes.data(), static_cast<int>(sending.bytes.size()), library_->byte, to,
                            message.tag, library_->world, &sending.request);
    forget_sent();
}

std::optional<Mpi::Message> Mpi::receive(int from) {
    forget_sent();
    MpiStatus status{};
    int has_come = 0;
    library_->probe(from, any_tag, library_->world, &has_come, &status);
    if (has_come == 0) return std::nullopt;
    int count = 0;
    library_->count(&status, library_->byte, &count);
    Message message{status.tag, std::string(static_cast<std::size_t>(count), '\0')};
    library_->receive(message.bytes.data(), count, library_->byte, from, status.tag, library_->world, nullptr);
    return message;
}

}  // namespace weft::batch
