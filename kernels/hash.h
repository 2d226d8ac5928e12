#pragma once

#include <cstdint>
#include <string_view>

#include "kernels/random.h"

namespace weft {

/// The same in every build, as files keep it. It is no defence against bytes that are made to collide.
inline std::uint64_t hash_of(std::string_view bytes) {
    std::uint64_t hash = bytes.size();
    for (const unsigned char byte : bytes) hash = scramble(hash + byte);
    return hash;
}

}  // namespace weft
