#pragma once

#include "check/board/rules/scrutiny.h"

namespace weft::pcb::checking {

/// Between copper, holes, keep-outs and the edge.
Faults check_gaps(const Scrutiny& scrutiny);
/// The size, kind and layer of each track and via by itself.
Faults check_wiring_items(const Scrutiny& scrutiny);

// The others need a rule book.

/// The angles between tracks, their loose ends, and their ends in backdrills.
Faults check_joints(const Scrutiny& scrutiny);
Faults check_mask(const Scrutiny& scrutiny);
/// Thermal spokes, islands and necks of the pours as they will be filled, and the clearances of the saved fills.
Faults check_pours(const Scrutiny& scrutiny, const std::vector<Plane>& saved_fills);
/// Length, skew and via count.
Faults check_length_rules(const Scrutiny& scrutiny);
/// The gap and the uncoupled length of differential pairs.
Faults check_pair_rules(const Scrutiny& scrutiny);
Faults check_creepage(const Scrutiny& scrutiny);

}  // namespace weft::pcb::checking
