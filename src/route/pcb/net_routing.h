#pragma once

#include <functional>

#include "model/pcb/board.h"
#include "route/plan.h"

namespace weft::pcb {

/// `route_nets`, or something that is built round it.
using NetRouter = std::function<Wiring(const Board&, Plan&)>;

/// Joins every net's pads by plain wires, round the wiring that the board has, by the plan's stages. Planes count by
/// their outlines. The result is legal. While it runs, the plan counts the open connections of this board.
Wiring route_nets(const Board& board, Plan& plan);

/// Only the connections that fit without any giving way.
Wiring route_into_free_room(const Board& board, Plan& plan);

}  // namespace weft::pcb
