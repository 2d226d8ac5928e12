#pragma once

#include <vector>

#include "geom/polygons.h"
#include "model/board/items.h"

namespace weft::pcb {

/// A strip from a pad across its thermal gap. It is made only if there is copper at its tip.
struct Spoke {
    Figure figure;
    Vec tip;
};

struct SpokeSizes {
    Nanometres width = 0;
    Nanometres gap = 0;
    Nanometres beyond = 0;  ///< how far into the pour
    Nanometres error = 0;   ///< of the polygon round the gap
};

/// The pad's own, or else one that follows its box.
SpokePlan spoke_plan_of(const Pad& pad);

/// `land` is the pad's copper on the layer, and `degrees` its turn.
std::vector<Spoke> spokes_of(const SpokePlan& plan, double degrees, const std::vector<Figure>& land,
                             const SpokeSizes& sizes);

/// The polygons that cover all within `margin` of a pad's figures.
Polygons round_land(const std::vector<Figure>& land, Nanometres margin, Nanometres error, Nanometres further = 0);

}  // namespace weft::pcb
