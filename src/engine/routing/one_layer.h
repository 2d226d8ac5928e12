#pragma once

#include <string>
#include <vector>

#include "model/board/board.h"

namespace weft {

/// The layer of that name, or with none the outer layer that has more surface pads, or else the back.
/// Throws InputError for an unknown name.
int choose_layer(const pcb::Board& board, const std::string& name);

/// The board as it is made with one copper layer: nets may use no other and no new via. The design's tracks and pours
/// on other layers are gone, as are pours known only by their outline, so that nothing counts as joined by them, and
/// `warnings` says so.
pcb::Board on_one_layer(pcb::Board board, int layer, std::vector<std::string>& warnings);

}  // namespace weft
