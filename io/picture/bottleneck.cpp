#include "io/picture/bottleneck.h"

#include <algorithm>

#include "io/picture/palette.h"

namespace weft::picture {
namespace {

/// As a share of the picture's width. A wider line stands out more, and hides more of the pins that it runs through.
constexpr float line_share = 0.0025F;

}  // namespace

void add_bottleneck(Drawing& drawing, const Outline& outline, Vec extent, std::int32_t width) {
    // Lines that leave the grid end one step beyond it.
    const auto corner = [&](Site site) {
        return Vec{std::clamp(static_cast<float>(site.x), -1.0F, extent.x + 1),
                   std::clamp(static_cast<float>(site.y), -1.0F, extent.y + 1)};
    };
    const Vec low = corner(outline.low);
    const Vec high = corner(outline.high);
    const auto add_sides = [&](Group& group) {
        for (const float x : {low.x, high.x})
            if (x >= 0 && x <= extent.x) group.add({{x, low.y}, {x, high.y}});
        for (const float y : {low.y, high.y})
            if (y >= 0 && y <= extent.y) group.add({{low.x, y}, {high.x, y}});
    };
    const float size = line_share * static_cast<float>(width) / pixels_per_unit(drawing.extent, width);
    add_sides(drawing.groups.emplace_back("bottleneck-shadow", Style{Shape::line, palette::page, 2.5F * size, 0.7F}));
    add_sides(drawing.groups.emplace_back("bottleneck", Style{Shape::line, palette::bottleneck, size}));
    drawing.legend.push_back({"bottleneck · " + outline.words, Shape::line, palette::bottleneck});
}

}  // namespace weft::picture
