#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "kernels/graphs/spanning_tree.h"

namespace weft {

/// An order of all the points that makes the straight-line path through them short; its two ends are free. A greedy
/// path is improved by 2-opt and Or-opt moves among near neighbours, so the time is little more than linear.
std::vector<std::uint32_t> short_path(std::span<const PlanePoint> points);

}  // namespace weft
