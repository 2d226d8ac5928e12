#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/files/design_files.h"
#include "model/assembly/assembly.h"

namespace weft {

/// The options of `place` that say what a netlist does not.
struct NetlistRequest {
    std::vector<std::string> footprints;
    std::string outline;      ///< "WIDTHxHEIGHT" in millimetres; empty for a size that suits the parts
    std::int32_t layers = 0;  ///< 0 for the default
};

/// Replaces the text of a KiCad netlist with a new board, beside whose outline the parts lie, and returns the line
/// that the netlist has each part on. Leaves any other input as it is, and refuses the options for it.
std::vector<std::size_t> make_board_of_netlist(Input& input, const NetlistRequest& request, const Warn& warn);

/// Tells the placer that the parts of those `lines` have no place yet. Throws InputError if a rule has locked one.
void mark_as_unplaced(placing::Assembly& assembly, const std::vector<std::size_t>& lines);

}  // namespace weft
