#pragma once

#include "route/pcb/board_fabric.h"
#include "route/plan.h"

namespace weft::pcb {

/// For through pins that stand in rows and columns, as on a backplane: assigns vias so that each connection becomes
/// legs within single rows and columns, routes each of those lines on its own, and draws the wires that fit.
/// Unless the options name the stage, it draws them only on a two-layer board that they nearly complete.
Yield route_single_rows(BoardFabric& fabric, const RouteOptions& options);

}  // namespace weft::pcb
