#pragma once

#include "route/board/board_router.h"

/// Searches among `loose` wiring, which is finished but is not the board's own.
namespace weft::pcb {

/// Ways for what the nets that are not skipped leave open. They overlap as little of the loose wiring as they can,
/// which is of other nets.
Wiring find_ways_through(const Board& board, const Wiring& loose, const RouteOptions& options,
                         const Patching& patching);

/// Routes each net that is not skipped again while the others lie still, and takes the new wires where they are
/// cheaper. Then pulls all tight. The loose wiring is all of those nets.
Wiring improved(const Board& board, const Wiring& loose, const RouteOptions& options, const RouteHooks& hooks,
                const Patching& patching);

/// The length of the tracks, that of necks twice, and what the vias are worth.
double cost_of(const Board& board, const Wiring& wiring);

}  // namespace weft::pcb
