#pragma once

#include <vector>

#include "geom/figure.h"

namespace weft::pcb {

/// The core of a filled figure as rings without holes, which is all that a Gerber region or a zone fill can hold. Each
/// hole is made part of the ring round it by a horizontal cut of no width.
std::vector<std::vector<Vec>> contours_of(const Figure& figure);

}  // namespace weft::pcb
