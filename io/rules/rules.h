#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/board/board.h"
#include "model/module/module.h"
#include "model/selection.h"

namespace weft {

// These add a rules file, as docs/formats.md describes it, to a design. They throw InputError.

void apply_rules(std::string_view text, std::string_view file_name, Module& module);

/// Returns a warning for each rule that gives way to one of the design's own.
std::vector<std::string> apply_rules(std::string_view text, std::string_view file_name, pcb::Board& board);

/// What the words that a rule takes for its nets stand for. `option` names them in a message.
CopperSelection select(std::string_view words, std::string_view option, const pcb::Board& board);
CopperSelection select(std::string_view words, std::string_view option, const Module& module);

}  // namespace weft
