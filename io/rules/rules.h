#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/board/board.h"
#include "model/module/module.h"

namespace weft {

// These add a rules file, as docs/formats.md describes it, to a design. They throw InputError.

void apply_rules(std::string_view text, std::string_view file_name, Module& module);

/// Returns a warning for each rule that gives way to one of the design's own.
std::vector<std::string> apply_rules(std::string_view text, std::string_view file_name, pcb::Board& board);

}  // namespace weft
