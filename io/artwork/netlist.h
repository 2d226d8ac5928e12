#pragma once

#include <string>
#include <string_view>

#include "model/artwork.h"

namespace weft::artwork {

/// The first line of every netlist that is written.
inline constexpr std::string_view netlist_job_line = "P  JOB   weft\n";

/// How far from the origin the netlist's six digits reach. The other formats reach further.
inline constexpr Nanometres most_coordinate = 2'500 * millimetre;

/// IPC-D-356A: the terminals, the vias that reach a surface, and the unplated holes.
std::string format_netlist(const Artwork& artwork);

}  // namespace weft::artwork
