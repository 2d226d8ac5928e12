#pragma once

#include <cstdint>
#include <string_view>

namespace weft {

enum class DesignKind : std::uint8_t { module, board, package };

/// Tells by how the text starts. Throws InputError, saying what the file is instead, if it is no design at all.
DesignKind kind_of_design(std::string_view bytes, std::string_view file_name);

}  // namespace weft
