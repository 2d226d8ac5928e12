#pragma once

#include <string_view>

namespace weft::fuzz {

/// Gives bytes to a parser, and what it accepts to the code that comes next. It may throw only InputError.
using Target = void (*)(std::string_view bytes);

/// Null for an unknown name.
Target target_named(std::string_view wanted);

}  // namespace weft::fuzz
