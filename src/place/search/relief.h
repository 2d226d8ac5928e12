#pragma once

#include <optional>

#include "place/placer.h"

namespace weft::placing {

/// Gives the parts that have a pin among `ends` more room for wires, and moves only them and their neighbours.
/// There is no result if none of these can move.
std::optional<Placed> relieve(Placed placed, const OpenEnds& ends, const PlaceOptions& options);

}  // namespace weft::placing
