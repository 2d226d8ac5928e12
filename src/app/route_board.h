#pragma once

#include "app/design_files.h"
#include "app/route_command.h"

namespace weft {

/// `weft route`, once its input has turned out to be a printed board. Runs in the caller's task arena.
ExitStatus run_board_route(const RouteRequest& request, Input input, FileGuard& guard, const Console& console);

}  // namespace weft
