#pragma once

#include <xxhash.h>

#include <cstdint>
#include <string_view>

namespace weft {

/// The same in every build, as files keep it. It is no defence against bytes that are made to collide.
inline std::uint64_t hash_of(std::string_view bytes, std::uint64_t seed = 0) {
    return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

}  // namespace weft
