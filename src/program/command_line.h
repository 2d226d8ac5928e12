#pragma once

#include <string>
#include <vector>

#include "shell/console.h"

namespace weft {

/// Runs the command that the words after the program's name ask for. Every failure becomes a message and a status.
ExitStatus run_command_line(std::vector<std::string> arguments, const Console& console);

}  // namespace weft
