#pragma once

#include "io/package/board/place_pins.h"
#include "io/specctra/specctra.h"

namespace weft::package {

/// `def` is the DEF file that it comes from, if any. Throws InputError.
pcb::Design make_design(const Description& description, PlacedPins placed, const Files& files, TextFile def);

}  // namespace weft::package
