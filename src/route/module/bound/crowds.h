#pragma once

#include <cstddef>
#include <vector>

#include "route/module/bound/region.h"

namespace weft::bounding {

/// Up to `count` unlike boxes around groups of pins that many nets leave, the most promising first.
/// They are guesses to search from, and prove nothing.
std::vector<Box> find_crowds(const Region& region, std::size_t count);

}  // namespace weft::bounding
