#pragma once

#include <map>
#include <string>

#include "io/files.h"
#include "io/kicad/board/items.h"

namespace weft::pcb::kicad {

/// Gathers those of the project, the title block and the board.
void read_variables(Reading& reading, const TextFile& project, const std::map<std::string, std::string>& of_project);

/// The text with each `${NAME}` filled in. One that nothing defines stays, as in KiCad. One whose value only KiCad
/// knows becomes a long run of wide letters, with a warning.
std::string with_variables(const Reading& reading, const Node& item, const Owner& owner, std::string text);
/// Whether a text that has its variables has such a run.
bool has_stand_in(std::string_view text);

}  // namespace weft::pcb::kicad
