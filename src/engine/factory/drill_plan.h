#pragma once

#include <span>
#include <vector>

#include "io/artwork/excellon.h"

namespace weft::artwork {

/// A job for each span of plated holes and one for the rest, with each tool's holes along a short path. Holes of
/// unknown size are left out.
std::vector<DrillJob> plan_drilling(std::span<const Drill> drills);

/// How far the drill travels between the holes of each tool, in all.
Nanometres path_length(std::span<const DrillJob> jobs);

}  // namespace weft::artwork
