#pragma once

#include "route/module/search/pair_planes.h"
#include "route/module/search/sweep_search.h"
#include "route/module/search/wave_search.h"

namespace weft {

/// Answers a wave's request with a sweep of its window.
Path sweep_pair(SweepSearch& sweeps, const PairPlanes& planes, const WaveRequest& request, int most_rounds = 40);

}  // namespace weft
