#pragma once

#include "route/board/diagnose/open_causes.h"
#include "route/board/state/obstacles.h"

namespace weft::pcb {

/// For a pad from which no search gets out: names what a wire meets first in each direction.
OpenCause walled_in(const Obstacles& obstacles, const Pad& pad);

/// The first few, each once.
std::string list_of(const std::vector<std::string>& names);

}  // namespace weft::pcb
