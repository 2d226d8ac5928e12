#pragma once

#include "check/board/check_board.h"
#include "engine/scene/scene.h"

namespace weft::view {

inline Place place_of(pcb::Vec at) { return {pcb::in_mm(at.x), pcb::in_mm(at.y)}; }
inline pcb::Nanometres nanometres_of(double millimetres) { return std::llround(millimetres * pcb::millimetre); }
inline pcb::Vec vec_of(Place at) { return {nanometres_of(at.x), nanometres_of(at.y)}; }

Key key_of(const pcb::Board& board, const pcb::Track& track);
Key key_of(const pcb::Board& board, const pcb::Via& via);

/// All but the wiring, which the pours give way to.
Scene scene_of_design(const pcb::Board& board, const pcb::Wiring& added);
void add_wiring(Scene& scene, const pcb::Board& board, const pcb::Wiring& wiring);
Scene scene_of_wiring(const pcb::Board& board, const pcb::Wiring& wiring);
void add_findings(Scene& scene, const pcb::Board& board, const pcb::Wiring& added, const pcb::BoardCheck& check);

}  // namespace weft::view
