#pragma once

#include "app/draw_command.h"

namespace weft {

/// `weft draw BEFORE [AFTER] --placement`: the picture's bytes. Runs in the caller's task arena.
std::string draw_placement(const DrawRequest& request, BackEnd render, const Console& console);

}  // namespace weft
