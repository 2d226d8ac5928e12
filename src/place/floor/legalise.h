#pragma once

#include "place/floor/floor.h"

namespace weft::placing {

struct Legalised {
    Layout layout;
    std::uint32_t misfit = no_part;  ///< a piece for which no room was left; the layout is then of no use
};

/// Moves each piece that does not fit to the nearest place where it does. Large pieces choose first.
Legalised legalise(const Problem& problem, const Layout& wishes);

/// Packs the pieces from one corner with no regard to their nets, for a board that has next to no room to spare.
Legalised pack(const Problem& problem);

}  // namespace weft::placing
