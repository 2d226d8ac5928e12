#pragma once

#include <map>

#include "io/summary/summary.h"

namespace weft::batch {

/// The results of one design under one set of options, over its seeds.
struct Sample {
    JobRow median;  ///< figure by figure; without a result if half of the seeds have none
    JobRow least;
    JobRow most;
    std::size_t seeds = 0;
};

/// By design. Of a sweep over other options than the seed, the one with the best median counts.
std::map<std::string, Sample> samples_of(std::span<const JobRow> rows);

/// The name without the extension of a design or a result.
std::string_view bare_name(std::string_view design);

}  // namespace weft::batch
