#pragma once

#include <cstdint>

#include "kernels/selection/working_set.h"

namespace weft {

/// Where two sets differ, the difference falls into connected pieces, and either side of each piece can be taken
/// whatever is taken of the others. Gives `set` the heavier side of every piece.
void take_gains(WorkingSet& set, const WorkingSet& other);

/// A walk on a small graph soon runs out of gains, so many fresh starts serve it better.
enum class Walks : std::uint8_t { few_long, many_fresh };

/// Iterated local search by several walkers at once, which pool their gains after each round.
/// A move is a look at one random vertex. Returns a set at least as heavy as `start`, which must not be empty,
/// and the same one on any number of threads.
WorkingSet search_locally(WorkingSet start, std::uint64_t moves, Walks walks, std::uint64_t seed);

}  // namespace weft
