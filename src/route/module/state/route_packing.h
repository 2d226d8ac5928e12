#pragma once

#include "kernels/arrays/packing.h"
#include "route/module/state/routing.h"

namespace weft {

void pack(std::string& bytes, const ModuleRoute& route);
/// Throws BadPacking for a route that leaves the grid or the layers above `layers`.
ModuleRoute unpack_route(Unpacker& bytes, const ModuleRouting& routing, int layers);

}  // namespace weft
