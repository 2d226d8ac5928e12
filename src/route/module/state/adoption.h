#pragma once

#include "model/module/wiring.h"
#include "route/module/state/routing.h"

namespace weft {

/// Gives a routing with no wires those of a legal wiring. Weft's own are all kept. Of others',
/// those are left out that close a ring, are a pin's fourth, or only fit point by point; their connections stay open.
/// Returns how many connections the wiring itself leaves open.
std::size_t adopt_wires(ModuleRouting& routing, const Wiring& wiring);

}  // namespace weft
