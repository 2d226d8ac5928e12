#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "model/assembly/assembly.h"

namespace weft::placing {

/// Pins of the schematic, not pads, whose net has changed.
std::size_t count_changed_pins(const Assembly& before, const Assembly& after);

/// The list for the schematic that docs/formats.md describes. `gate_was` gives for each gate the one that had its
/// nets before.
std::string format_swaps(const Assembly& before, const Assembly& after, std::span<const std::uint32_t> gate_was);

}  // namespace weft::placing
