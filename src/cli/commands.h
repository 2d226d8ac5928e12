#pragma once

#include "shell/console.h"

namespace weft {

Action declare_place(CLI::App& command);
Action declare_route(CLI::App& command);
Action declare_check(CLI::App& command);
Action declare_draw(CLI::App& command);
Action declare_export(CLI::App& command);
Action declare_generate(CLI::App& command);

/// Whether the arguments are like `-de board.dsn -do board.ses`, which scripts written for Freerouting pass.
bool is_freerouting_call(const std::vector<std::string>& arguments);

/// Ends with success once its files are written, as Freerouting does. Warns of each option that has no effect. Throws
/// InputError.
ExitStatus run_freerouting_call(const std::vector<std::string>& arguments, const Console& console);

}  // namespace weft
