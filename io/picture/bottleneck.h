#pragma once

#include "io/picture/module_picture.h"
#include "io/picture/page.h"

namespace weft::picture {

/// Draws the outline over all else and names it in the legend, for a picture `width` pixels wide.
void add_bottleneck(Drawing& drawing, const Outline& outline, Vec extent, std::int32_t width);

}  // namespace weft::picture
