#pragma once

#include <functional>

#include "route/board/state/obstacles.h"
#include "route/board/state/pours.h"

namespace weft::pcb {

/// What wiring is finished among, beside the design.
struct Surroundings {
    Wiring others{};              ///< of other nets
    std::vector<Track> rails{};   ///< of its own nets: they stay, and so do the wires' ends on theirs
    std::vector<Stroke> rooms{};  ///< that other nets must keep off, as meanders will lie there
    Pours pours{};
    LayerSet planes = 0;  ///< no wire moves there
};

/// Makes legal wiring look drawn by hand: tight, at multiples of 45 degrees, with few bends and vias, no acute angles
/// and clean entries into pads. It stays legal and joins all that it joined, however early `stop` turns true.
/// Runs in the caller's task arena, with the same result in any.
Wiring finish(const Obstacles& design, const Surroundings& around, const Wiring& added,
              const std::function<bool()>& stop);

/// Takes out the segments of a few nanometres that rounding leaves where two runs meet.
void drop_jogs(const Board& board, Wiring& added);

/// KiCad's way from pad to pad may pass over a short segment, so where a rule asks for such ways, the checker must see
/// each segment as the file will have it.
void part_into_segments(const Board& board, Wiring& added);

/// Runs tracks on where they stop short of what counts as joined: the hole in an optional land, or the middle of a
/// ring.
void reach_into_pads(const Board& board, Wiring& added);

/// A rule area holds for all of a segment that touches it, so segments are cut where they come near one, unless they
/// need its rules.
void cut_at_rule_areas(const Obstacles& design, Wiring& added);

}  // namespace weft::pcb
