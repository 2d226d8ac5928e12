#pragma once

#include "engine/rework/workshop.h"

namespace weft::engine::rework {

/// Tunes the differential pairs that are worse in `draft` than at the start, and routes again those that stay so. A
/// warning names the rest.
Draft with_pairs_restored(Workshop& shop, Draft draft);

}  // namespace weft::engine::rework
