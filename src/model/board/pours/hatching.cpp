#include "model/board/pours/hatching.h"

#include <cmath>

#include "geom/body.h"

namespace weft::pcb {
namespace {

/// KiCad leaves a corner alone that would be smoothed by less, and only cuts one by less than twice this.
constexpr Nanometres least_smoothing = 20'000;

/// With a corner at the origin, and below it, as KiCad's y grows downwards.
Polygons one_hole(const Hatching& hatching, Nanometres least_width) {
    const Nanometres side = hatching.gap + least_width;
    const Box box{{0, -side}, {side, 0}};
    const Nanometres asked = std::llround(static_cast<double>(hatching.gap) * hatching.rounding / 2);
    if (hatching.smoothing == 0 || asked <= least_smoothing) return rectangle_of(box);
    const Nanometres cut = std::min(asked + least_width / 2, hatching.gap / 2);
    if (hatching.smoothing > 1 && asked >= 2 * least_smoothing) return grown(rectangle_of(box.grown(-cut)), cut);
    return {{{cut, 0},
             {0, -cut},
             {0, cut - side},
             {cut, -side},
             {side - cut, -side},
             {side, cut - side},
             {side, -cut},
             {side - cut, 0}}};
}

Polygons grid_over(const Polygons& centres, const Hatching& hatching, Nanometres least_width) {
    const Nanometres pitch = std::max(hatching.width, least_width + 1'000) + hatching.gap;
    Figure upright = figure_of(centres);
    for (std::vector<Vec>& ring : upright.rings)
        for (Vec& at : ring) at = rotated(at, -hatching.degrees);
    const Box box = upright.box().grown(2 * pitch);
    const Vec offset{hatching.offset.x % pitch, hatching.offset.y % pitch};
    const ClipperLib::Path hole = one_hole(hatching, least_width)[0];
    Polygons holes;
    for (Nanometres x = box.low.x / pitch * pitch; x <= box.high.x; x += pitch)
        for (Nanometres y = box.low.y / pitch * pitch; y <= box.high.y; y += pitch)
            for (ClipperLib::IntPoint& corner : holes.emplace_back(hole)) {
                const Vec at = rotated({corner.X + x, corner.Y + y}, hatching.degrees) + offset;
                corner = {at.x, at.y};
            }
    return holes;
}

}  // namespace

Polygons hatch_holes(const Plane& plane, const Polygons& centres, const std::vector<Figure>& kept, Nanometres error) {
    const Nanometres least_width = plane.filling->least_width;
    const Hatching& hatching = *plane.filling->hatching;
    const Polygons inner = common(shrunk(centres, std::max(hatching.width - least_width, 2 * error)),
                                  shrunk(polygons_of(plane.area.figure), least_width));
    std::vector<BoxTree::Entry> entries;
    entries.reserve(kept.size());
    for (std::uint32_t k = 0; k < kept.size(); ++k) entries.push_back({kept[k].box(), k});
    const BoxTree tree(std::move(entries));

    const double least_area = std::pow(static_cast<double>(hatching.gap + least_width), 2) * hatching.least_hole;
    Polygons holes;
    for (const Figure& hole : parts_of(common(grid_over(centres, hatching, least_width), inner))) {
        if (area_of(hole.rings[0]) < least_area) continue;
        const Body rim(Figure{{hole.rings[0]}, true, 0});
        bool holds_any = false;
        tree.for_each(rim.box(), [&](std::uint32_t k) {
            holds_any = holds_any || (rim.box().holds(kept[k].box()) && rim.encloses(kept[k].rings[0][0]) &&
                                      !rim.edges_within(Body(kept[k]), 0));
        });
        if (!holds_any) append(holes, polygons_of(hole));
    }
    return holes;
}

}  // namespace weft::pcb
