#pragma once

#include <optional>
#include <string>

#include "check/board/check_board.h"
#include "route/board/notes.h"

namespace weft {

/// The least sizes in new wiring, and its vias that cost more to make.
struct SizesUsed {
    std::optional<pcb::Nanometres> width;
    std::optional<pcb::Nanometres> via_diameter;
    std::optional<pcb::Nanometres> via_drill;  ///< where the design tells it
    std::int64_t blind_vias = 0;               ///< and buried
    std::int64_t micro_vias = 0;
};

SizesUsed sizes_used(const pcb::Board& board, const pcb::Wiring& added);
std::vector<std::string> layer_names(const pcb::Board& board, pcb::LayerSet layers);

/// Lines on the planes and the sizes.
std::string list_usage(const pcb::Board& board, const pcb::BoardNotes& notes, const SizesUsed& sizes);

}  // namespace weft
