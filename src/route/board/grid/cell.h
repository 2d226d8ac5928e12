#pragma once

#include <cstdint>

#include "kernels/random.h"
#include "model/ids.h"

namespace weft::pcb {

/// What is too near a node for the copper of one map. A step between two clear nodes may still graze a corner, so the
/// nodes near corners are marked, and the true shapes decide there.
struct Cell {
    /// Whose obstacles of the design are too near, and `unsure`.
    std::uint32_t fixed = 0;
    /// A sum over the drawn strokes, so that each can be taken out again: how many are too near, how many leave it
    /// unsure, and the tags of the former.
    std::uint32_t drawn = 0;

    static constexpr std::uint32_t unsure = 1U << 31U;
    static constexpr std::uint32_t of_family = 1U << 30U;
    static constexpr std::uint32_t of_several = of_family - 1;
    static std::uint32_t owner(NetId net) { return index(net) + 1; }

    static constexpr std::uint32_t count_mask = 0xffU;
    static constexpr std::uint32_t one_unsure = 1U << 8U;
    static constexpr std::uint32_t unsure_mask = 0x3fU << 8U;
    static constexpr std::uint32_t tag_mask = ~(count_mask | unsure_mask);
    static std::uint32_t tag(NetId family) {
        return static_cast<std::uint32_t>(scramble(index(family) + 1)) & tag_mask;
    }

    /// Whether a stroke of another family is too near.
    bool has_stranger(std::uint32_t own_tag) const { return (drawn & tag_mask) != (drawn & count_mask) * own_tag; }
};

}  // namespace weft::pcb
