#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "check/module/check.h"

namespace weft::checking {

/// What following one wire from end to end shows.
struct Trace {
    /// Whether it runs along the grid between two pins of its net. If not, it is at fault and counts for nothing else.
    bool joins_pins = false;
    std::array<PinId, 2> ends{};
    std::int32_t deepest = 0;
    std::int64_t length = 0;
    std::int64_t vias = 0;
    std::int64_t bends = 0;
    std::vector<Violation> violations;
};

/// Applies the rules that a wire can break on its own.
std::vector<Trace> trace_wires(const Module& module, const Wiring& wiring);

}  // namespace weft::checking
