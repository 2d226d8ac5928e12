#pragma once

#include <vector>

#include "model/assembly/assembly.h"

namespace weft::placing {

/// Pads whose nets move together: those of a pin, or of the pins that a gate has to itself. Never empty.
using Slot = std::vector<PinRef>;

/// Two or more slots of one size, among which nets may be permuted in any way, pad for pad.
using LikeSlots = std::vector<Slot>;

/// What is left of an assembly's equivalences once all that is unsound is taken out. No such permutation changes it.
struct Freedom {
    std::vector<LikeSlots> gates;
    std::vector<LikeSlots> pins;
};

Freedom freedom_of(const Assembly& assembly);

}  // namespace weft::placing
