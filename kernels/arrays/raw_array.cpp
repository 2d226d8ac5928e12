#include "kernels/arrays/raw_array.h"

#include <sys/mman.h>

#include <new>

namespace weft {
namespace {

constexpr std::size_t huge_page_bytes = std::size_t{2} << 20U;
/// From here on, clearing a whole huge page costs less than the faults of the part in use.
constexpr std::size_t least_huge_bytes = huge_page_bytes / 2;

}  // namespace

RawBlock::RawBlock(std::size_t bytes) {
    const bool huge = bytes >= least_huge_bytes;
    const std::size_t alignment = huge ? huge_page_bytes : alignof(std::max_align_t);
    const std::size_t rounded = (bytes + alignment - 1) / alignment * alignment;
    data_ = {::operator new (rounded, std::align_val_t{alignment}), Release{alignment}};
#ifdef MADV_HUGEPAGE
    // Only a hint: where it is refused, small pages serve.
    if (huge) madvise(data_.get(), rounded, MADV_HUGEPAGE);
#endif
}

void RawBlock::Release::operator()(void* data) const { ::operator delete (data, std::align_val_t{alignment}); }

}  // namespace weft
