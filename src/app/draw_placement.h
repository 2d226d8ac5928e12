#pragma once

#include "app/draw_command.h"

namespace weft {

/// `weft draw BEFORE [AFTER] --placement`. Runs in the caller's task arena.
void draw_placement(const DrawRequest& request, BackEnd render, const Console& console);

}  // namespace weft
