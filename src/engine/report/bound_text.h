#pragma once

#include <string>

#include "route/module/bound/pair_bound.h"

namespace weft {

/// Such as "the line x = 40" or "the outline of x ≤ 12, 4 ≤ y ≤ 20".
std::string name_outline(const Module& module, const Bottleneck& bottleneck);

/// Such as "at least 2 pairs: 9 nets must cross the line x = 40, with room for 5 a pair".
std::string explain(const Module& module, const PairBound& bound);

/// A line that says why not all can be routed, or nothing if the bound allows it. `most_pairs` is the user's limit,
/// or 0; the module's own limit holds too.
std::string warn_of_too_few_pairs(const Module& module, const PairBound& bound, std::int32_t most_pairs);

}  // namespace weft
