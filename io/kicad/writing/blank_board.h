#pragma once

#include <cstdint>
#include <string>

#include "geom/figure.h"

namespace weft::pcb::kicad {

/// The text of a board up to its nets, without its last parenthesis.
std::string board_header(std::int64_t stamp, int layers);
std::string outline_item(const Box& outline);

}  // namespace weft::pcb::kicad
