#pragma once

#include "route/board/state/obstacles.h"

namespace weft::pcb {

/// A short wire from a pad, and a via.
struct DogBone {
    std::uint32_t pad = 0;
    JobId job = no_job;
    std::array<Stroke, 2> strokes;
    int weight = 0;
};

/// A heavy choice of those that keep clear of each other, with at most one for each pad.
std::vector<DogBone> choose_dog_bones(const Obstacles& obstacles, const std::vector<DogBone>& bones,
                                      std::uint64_t seed);

}  // namespace weft::pcb
