#pragma once

#include "place/problem.h"

namespace weft::placing {

/// A capacitor between two supplies could lie anywhere, for all that its nets say. This ties each to a supply pin of a
/// chip that has both: the nearest if the design has placed them, or else each chip in turn.
void tie_capacitors_to_chips(Problem& problem, Start start);

/// Gives each small part to the chip that it is tied to most strongly, if need be by way of another small part.
void form_clusters(Problem& problem);

}  // namespace weft::placing
