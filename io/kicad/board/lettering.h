#pragma once

#include <string>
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

/// The centre lines of a letter or an overbar.
struct Letter {
    std::vector<std::vector<Vec>> strokes;
    bool is_known = true;  ///< else its one stroke runs round the room that it may take
};

/// The anchor is at the origin.
std::vector<Letter> set_text(std::string_view text, const Lettering& lettering);

/// A box round each of those letters.
std::vector<Box> boxes_round(std::string_view text, const Lettering& lettering);

/// The text with its lines broken between words to fit the width.
std::string wrapped(std::string_view text, const Lettering& lettering, Nanometres width);

/// Its height then, with a margin all round.
Nanometres wrapped_height(std::string_view text, const Lettering& lettering, Nanometres width);

}  // namespace weft::pcb::kicad
