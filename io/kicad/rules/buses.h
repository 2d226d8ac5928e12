#pragma once

#include <string_view>

namespace weft::pcb::kicad {

/// Whether the name may be that of a bus: a vector such as "D[0..7]", or a group such as "USB{DP DM}".
bool may_be_bus(std::string_view name);

/// Whether the net is one of the bus's, such as "D3" or "USB.DP".
bool is_in_bus(std::string_view net, std::string_view bus);

}  // namespace weft::pcb::kicad
