#pragma once

#include <memory>
#include <vector>

#include "geom/body.h"
#include "route/board/state/stroke.h"

namespace weft::pcb {

/// A connected piece of poured copper, as it was when the board was last filled.
struct Pour {
    NetId net = no_net;
    int layer = 0;
    Body body;

    /// Whether the point lies at least so deep in the copper.
    bool holds(Vec at, Nanometres depth) const {
        return body.encloses(at) && !Body({at, at}, 0).edges_within(body, depth);
    }
    bool touches(const Stroke& stroke) const {
        return stroke.meets_layer(layer) && body.box().meets(stroke.box()) &&
               Body({stroke.a, stroke.b}, stroke.radius).is_nearer_than(body, 0);
    }
};

using Pours = std::vector<std::shared_ptr<const Pour>>;

}  // namespace weft::pcb
