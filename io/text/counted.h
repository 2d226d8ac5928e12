#pragma once

#include <concepts>
#include <string>
#include <string_view>

namespace weft {

/// Such as "1 via" or "2 vias".
std::string counted(std::integral auto count, std::string_view noun) {
    return std::to_string(count).append(" ").append(noun).append(count == 1 ? "" : "s");
}

}  // namespace weft
