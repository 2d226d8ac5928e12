#pragma once

#include <cstddef>

#include "place/floor/floor.h"

namespace weft::placing {

struct Beam {
    std::size_t layouts = 1;  ///< that are kept
    std::size_t ways = 1;     ///< in which each is extended
};

/// Lays the pieces down one by one near their places in a rough layout, large and well tied ones first, and keeps the
/// best partial layouts. A piece that finds no room stays where it was, for `legalise`.
Layout construct(const Problem& problem, const Layout& rough, const Beam& beam);

}  // namespace weft::placing
