#pragma once

#include <cstddef>
#include <span>
#include <vector>

struct libdeflate_compressor;

namespace weft::h5 {

using Bytes = std::vector<std::byte>;

/// The fastest level: the higher ones save a third of the space for several times the time.
inline constexpr int deflate_level = 1;

/// Makes the streams that HDF5's deflate filter reads. Each thread needs its own.
class Deflater {
public:
    Deflater();
    Deflater(const Deflater&) = delete;
    Deflater& operator=(const Deflater&) = delete;
    ~Deflater();

    Bytes deflate(std::span<const std::byte> plain);

private:
    libdeflate_compressor* compressor_;
    Bytes scratch_;
};

/// Whether `stream` is whole and holds exactly `size` bytes.
bool inflates_to(std::span<const std::byte> stream, std::size_t size);

}  // namespace weft::h5
