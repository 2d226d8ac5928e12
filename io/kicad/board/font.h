#pragma once

#include <vector>

#include "geom/figure.h"

namespace weft::pcb::kicad {

/// A letter of KiCad's stroke font, from its start on the base line, in steps of which a capital is 21 high.
struct Glyph {
    int advance = 0;
    std::vector<std::vector<Vec>> strokes{};
};

/// Null for a letter that Weft's copy of the font lacks.
const Glyph* glyph_of(char32_t letter);

}  // namespace weft::pcb::kicad
