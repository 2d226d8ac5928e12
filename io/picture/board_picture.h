#pragma once

#include <cstdint>
#include <optional>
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

/// A straight piece of track, or a via, that one routing has and another lacks.
struct Change {
    pcb::Figure figure;
    pcb::LayerSet layers = 0;
    bool is_new = false;
};

struct BoardView {
    std::int32_t width = 0;
    pcb::LayerSet layers = ~pcb::LayerSet{0};
    std::vector<bool> nets{};  ///< all others are grey; empty for all
    std::optional<pcb::Box> region{};
    std::optional<std::vector<Change>> changes{};
};

/// The board from above. The picture refers to the board's names, so the board must outlive it.
Picture board_picture(const pcb::Board& board, const pcb::Wiring& added, const std::vector<pcb::Plane>& pours,
                      const BoardMarks& marks, const BoardView& view);

}  // namespace weft::picture
