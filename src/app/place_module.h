#pragma once

#include "app/design_files.h"
#include "app/place_files.h"

namespace weft {

/// A `.mcm` text with the chips and I/O pins that the request frees. Throws InputError.
MovableDesign movable_module(const PlaceRequest& request, const Input& input);

}  // namespace weft
