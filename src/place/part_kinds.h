#pragma once

#include "model/assembly/assembly.h"

namespace weft::placing {

// What a part is, as far as its names tell.

/// By its reference or its footprint's name.
bool is_connector(const Part& part);
bool is_shield(const Part& part);
/// A mounting hole or the like.
bool is_mounting(const Part& part);
/// A stitching via or the like, which a footprint stands for.
bool is_bare_via(const Part& part);

}  // namespace weft::placing
