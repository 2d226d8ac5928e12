#pragma once

#include <string_view>

#include "model/assembly/assembly.h"

namespace weft {

/// Adds what a rules file says of parts, as docs/formats.md describes it, and passes over the rest. Throws InputError.
void apply_part_rules(std::string_view text, std::string_view file_name, placing::Assembly& assembly);

}  // namespace weft
