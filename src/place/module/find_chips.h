#pragma once

#include <vector>

#include "model/module/chip_layout.h"

namespace weft::placing {

/// The chips of a module that does not name them, if its top pins and fixed sites form an array of like rectangles
/// with streets between them. Otherwise none, as a guess might tear a chip apart.
std::vector<Chip> find_chips(const Module& module);

/// The sites of the through pins.
std::vector<IoField> find_io_sites(const Module& module);

}  // namespace weft::placing
