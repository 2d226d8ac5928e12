#pragma once

#include <string_view>

namespace weft {

enum class Case : bool { ignored, minded };

/// `*` stands for any text, and `?` for any one character.
bool matches_wildcards(std::string_view pattern, std::string_view name, Case letters = Case::minded);

}  // namespace weft
