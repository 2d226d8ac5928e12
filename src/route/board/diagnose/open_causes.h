#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "model/board/board.h"

namespace weft::pcb {

/// Why two pads are not joined.
struct OpenCause {
    std::string_view kind;  ///< "walled-in", "crowded-out", "too-long" or "not-tried"
    Vec at;
    std::string text;
};

/// A cause for each pair of pads. Telling which wires are in the way takes a search, and it makes no more than
/// `most_searches`. Runs in the caller's task arena, with the same result in any.
std::vector<OpenCause> explain_open(const Board& board, const Wiring& added,
                                    std::span<const std::array<std::uint32_t, 2>> pads, std::size_t most_searches);

}  // namespace weft::pcb
