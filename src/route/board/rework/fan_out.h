#pragma once

#include "route/board/board_router.h"

namespace weft::pcb {

/// A short track and a via for each of these surface pads that has none, if its net is open: down to its plane, or
/// else to be routed on from there.
Wiring fan_out(const Board& board, const std::vector<bool>& pads, const RouteOptions& options, const RouteHooks& hooks);

/// Those that need a via whatever the routing: over a pour of their net, or behind the rim of a ball grid.
std::vector<bool> pads_to_fan_out(const Board& board);

}  // namespace weft::pcb
