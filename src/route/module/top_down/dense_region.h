#pragma once

#include "model/module/module.h"
#include "route/module/state/path.h"

namespace weft {

/// The heart of the module: the rectangle with the most pins above the grid's average, less a thin border.
SpotBox dense_region(const Module& module);

}  // namespace weft
