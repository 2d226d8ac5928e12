#pragma once

#include <string_view>

namespace weft {

/// Takes the prefix from the front of the text, if it is there.
inline bool take_prefix(std::string_view& text, std::string_view prefix) {
    if (!text.starts_with(prefix)) return false;
    text.remove_prefix(prefix.size());
    return true;
}

}  // namespace weft
