#pragma once

#include <string_view>
#include <vector>

#include "geom/figure.h"

namespace weft::pcb::kicad {

/// How a text is set.
struct Lettering {
    Vec size;  ///< of a capital
    Nanometres thickness = 0;
    double anchor_along = 0.5;  ///< 0 at the start of each line, 1 at its end
    double anchor_down = 0.5;   ///< 0 at the top of the text, 1 at its foot
    double line_spacing = 1;
    bool is_italic = false;
    bool is_stroke_font = true;
};

/// Boxes round the centre lines of a text's strokes, letter by letter where all are known. The anchor
/// is at the origin.
std::vector<Box> boxes_round(std::string_view text, const Lettering& lettering);

/// The height of the text when its lines are broken between words to fit the width, with a margin all round.
Nanometres wrapped_height(std::string_view text, const Lettering& lettering, Nanometres width);

}  // namespace weft::pcb::kicad
