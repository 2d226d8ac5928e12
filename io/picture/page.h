#pragma once

#include <functional>
#include <string>
#include <vector>

#include "io/picture/picture.h"

namespace weft::picture {

/// The narrowest and widest picture, in pixels. The widest takes about 600 MB while a PNG is written.
inline constexpr std::int32_t least_picture_width = 200;
inline constexpr std::int32_t most_picture_width = 8192;

struct LegendEntry {
    std::string words;
    Shape shape = Shape::line;
    Colour colour = 0;
    float weight = 1;  ///< size of the sample, against the usual one for its shape
    bool hollow = false;
};

/// What the rulers read at a drawing's (0, 0), and which way they count.
struct Origin {
    std::int64_t x = 0;
    std::int64_t y = 0;
    bool y_grows_upwards = false;
    bool shows_y_negated = false;
};

/// A design of any kind in its own units, from (0, 0) to `extent`.
struct Drawing {
    Vec extent;
    Origin origin;
    std::string title;
    std::string subtitle;
    std::vector<Group> groups;
    std::vector<LegendEntry> legend;
    bool has_rulers = true;
    std::optional<Vec> cut_at{};  ///< for a part of a design: its place that takes the place of (0, 0)
};

/// The pixels that one unit of a design will take, for choosing line widths that stay visible.
float pixels_per_unit(Vec extent, std::int32_t width);

/// Puts a drawing on a page `width` pixels wide, with its titles above, rulers beside and legend below it.
Picture lay_out(Drawing drawing, std::int32_t width);

/// A page `width` pixels wide with so many panels, in rows. `draw` takes a panel's number and its width.
Picture in_panels(int count, std::int32_t width, const std::function<Picture(int, std::int32_t)>& draw);

}  // namespace weft::picture
