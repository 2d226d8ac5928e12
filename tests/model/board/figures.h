#pragma once

#include "geom/figure.h"

namespace weft::pcb {

inline constexpr Nanometres micron = 1000;

inline Vec um(Nanometres x, Nanometres y) { return {x * micron, y * micron}; }

inline Figure rectangle(Vec low, Vec high) { return {{{low, {high.x, low.y}, high, {low.x, high.y}}}, true, 0}; }

}  // namespace weft::pcb
