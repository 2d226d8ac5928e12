#pragma once

#include "place/floor/footing.h"

namespace weft::placing {

/// Sets the halo and the aprons. Each wired pin asks for room on the side of the part that it is nearest to.
void add_wire_room(const Assembly& assembly, const Part& part, const Pose& turned, Footing& footing);

/// The width and clearance of most of the design's tracks.
Nanometres usual_pitch(const Assembly& assembly);

}  // namespace weft::placing
