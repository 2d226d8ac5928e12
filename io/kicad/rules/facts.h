#pragma once

#include <optional>
#include <string_view>

#include "io/kicad/board/reading.h"

namespace weft::pcb::kicad {

// The properties of pads, zones, drawings and footprints that a condition may ask for, by their names in lower case.

bool is_stated_property(std::string_view name);

/// Nothing if the item has no such property.
std::optional<Fact> fact_of(const Reading& reading, std::string_view name, const Entry& entry, const Node& item);

}  // namespace weft::pcb::kicad
