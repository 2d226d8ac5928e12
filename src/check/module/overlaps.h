#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "check/module/check.h"
#include "check/module/trace.h"

namespace weft::checking {

struct Overlaps {
    std::vector<Violation> violations;
    std::int64_t pins_with_via_below = 0;
};

/// Finds where wires meet each other, themselves or a column. `pin_depths` holds the deepest layer that each pin takes.
Overlaps find_overlaps(const Module& module, const Wiring& wiring, std::span<const Trace> traces,
                       std::span<const std::int32_t> pin_depths);

}  // namespace weft::checking
