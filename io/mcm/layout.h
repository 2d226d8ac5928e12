#pragma once

#include <string>
#include <string_view>

#include "model/module/chip_layout.h"

namespace weft {

/// As `parse_module`, with the lines that only the placer needs.
LaidOutModule parse_laid_out_module(std::string_view text, std::string_view file_name);

/// Those lines, to follow `format_module`'s.
std::string format_layout(const ChipLayout& layout);

}  // namespace weft
