#include "kernels/arrays/zeroed_array.h"

#include <sys/mman.h>

#include <cstdlib>
#include <new>

namespace weft {
namespace {

/// From here on a block is mapped without a reservation, which lets it be larger than the machine's memory.
constexpr std::size_t least_mapped_bytes = std::size_t{64} << 20U;

void* allocate(std::size_t bytes) {
    if (bytes < least_mapped_bytes) return std::calloc(bytes + 1, 1);
    void* data = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (data == MAP_FAILED) return nullptr;  // NOLINT(performance-no-int-to-ptr)
    madvise(data, bytes, MADV_NOHUGEPAGE);
    return data;
}

}  // namespace

ZeroedBlock::ZeroedBlock(std::size_t bytes) : data_(allocate(bytes), Release{bytes}) {
    if (!data_) throw std::bad_alloc();
}

void ZeroedBlock::Release::operator()(void* data) const {
    if (bytes < least_mapped_bytes) {
        std::free(data);
    } else {
        munmap(data, bytes);
    }
}

}  // namespace weft
