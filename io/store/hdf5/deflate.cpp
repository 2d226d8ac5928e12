#include "io/store/hdf5/deflate.h"

#include <libdeflate.h>

#include <memory>
#include <new>

namespace weft::h5 {

Deflater::Deflater() : compressor_(libdeflate_alloc_compressor(deflate_level)) {
    if (compressor_ == nullptr) throw std::bad_alloc();
}

Deflater::~Deflater() { libdeflate_free_compressor(compressor_); }

Bytes Deflater::deflate(std::span<const std::byte> plain) {
    scratch_.resize(libdeflate_zlib_compress_bound(compressor_, plain.size()));
    const auto size =
        libdeflate_zlib_compress(compressor_, plain.data(), plain.size(), scratch_.data(), scratch_.size());
    return {scratch_.data(), scratch_.data() + size};
}

bool inflates_to(std::span<const std::byte> stream, std::size_t size) {
    const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> decompressor(
        libdeflate_alloc_decompressor(), &libdeflate_free_decompressor);
    if (!decompressor) throw std::bad_alloc();
    Bytes plain(size);
    return libdeflate_zlib_decompress(decompressor.get(), stream.data(), stream.size(), plain.data(), size, nullptr) ==
           LIBDEFLATE_SUCCESS;
}

}  // namespace weft::h5
