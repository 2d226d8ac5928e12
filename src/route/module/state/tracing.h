#pragma once

#include <vector>

#include "model/module/wiring.h"
#include "route/module/state/path.h"

namespace weft {

/// The corner points of a path.
std::vector<Point> corners_of(const Path& path);

/// The runs of a legal wire. Each is slanted, a link or a hook, whichever way the wire enters its channels.
Path path_of(const std::vector<Point>& corners);

}  // namespace weft
