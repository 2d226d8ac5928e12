#pragma once

#include "model/board/board.h"

namespace weft::pcb {

inline bool is_teardrop(const Plane& plane) { return plane.filling && plane.filling->is_teardrop; }

/// For the nets that ask for them: where a track leaves a via, or a pad with a hole or a round one, that is wider than
/// it and has none there yet. The first corner of each is the centre of its pad or via.
std::vector<Plane> find_teardrops(const Board& board, const Wiring& added);

/// Takes away the teardrops whose track, via or pad has left them.
void drop_stale_teardrops(Board& board, const Wiring& added);

}  // namespace weft::pcb
