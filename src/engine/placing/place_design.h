#pragma once

#include "engine/placing/place_files.h"
#include "engine/placing/place_report.h"

namespace weft {

using OnPlaceStep = std::function<void(const PlaceFigures&)>;

/// Reads, places and checks a design, and writes all the request's files. Throws InputError or MachineError.
PlaceFigures place_design(const PlaceRequest& request, FileGuard& guard, const Warn& warn, const OnPlaceStep& on_step);

}  // namespace weft
