#pragma once

#include <cstdint>
#include <optional>

#include "model/module/module.h"

namespace weft {

/// The outline of a rectangle, drawn through sites, and what must cross it. A side that lies beyond the grid is no
/// part of the outline, so a straight cut is a rectangle with three such sides.
struct Bottleneck {
    Site low;                        ///< the corner with the least x and y; -2 is beyond the grid
    Site high;                       ///< the opposite corner
    std::int64_t nets = 0;           ///< with pins on both sides of the outline and none on it
    std::int64_t room_per_pair = 0;  ///< its channels, and its sites but for fixed ones and through pins
    std::int64_t top_pins = 0;       ///< on the outline; each takes the room of one wire, once

    /// The most nets that can cross in so many pairs.
    std::int64_t room(std::int32_t pairs) const { return pairs * room_per_pair - top_pins; }

    friend bool operator==(const Bottleneck&, const Bottleneck&) = default;
};

struct PairBound {
    std::int32_t pairs = 1;                ///< no complete legal result has fewer; at most `most_plane_pairs + 1`
    std::optional<Bottleneck> bottleneck;  ///< the proof; missing if no outline was found that a net must cross

    /// No stack that a module may have is deep enough.
    bool hopeless() const { return pairs > most_plane_pairs; }

    friend bool operator==(const PairBound&, const PairBound&) = default;
};

/// A lower bound on the pairs of a valid module, proved in docs/method.md. It tries every straight cut and
/// searches among rectangles. The result does not depend on the number of threads.
PairBound pair_bound(const Module& module);

}  // namespace weft
