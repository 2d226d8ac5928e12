#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "io/picture/picture.h"
#include "model/board/board.h"

namespace weft::picture {

/// What a check of the board found.
struct BoardMarks {
    std::vector<std::pair<std::uint32_t, std::uint32_t>> open;  ///< in `Board::pads`
    std::vector<pcb::Vec> faults;
};

/// The board from above, `width` pixels wide. The picture refers to the board's names, so the board must outlive it.
Picture board_picture(const pcb::Board& board, const pcb::Wiring& added, const BoardMarks& marks, std::int32_t width);

}  // namespace weft::picture
