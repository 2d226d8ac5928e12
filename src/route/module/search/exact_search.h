#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "model/module/module.h"
#include "model/module/wiring.h"

namespace weft {

struct ExactRequest {
    Site from;
    Site to;
    int top_layer = 0;
    int bottom_layer = 1;
    int via_cost = 0;
    /// False off the grid. At the two ends it tells on which layers a wire may attach.
    std::function<bool(Point)> is_free;
    std::size_t most_states = 500'000;  ///< the search gives up here
};

/// Every point of a cheapest legal wire, or nothing. It works point by point from the rules alone, so it also finds
/// the odd shapes that the waves leave out. Where the cheapest walk meets itself, the search runs again and
/// remembers for each walk whether it has used that point.
std::vector<Point> find_exact_wire(const ExactRequest& request);

}  // namespace weft
