#pragma once

#include "route/module/stack/stack_search.h"

namespace weft {

struct Mending {
    int reach = 0;   ///< a piece grows until its box is this many sites a side
    int margin = 0;  ///< sites round a piece's box that its search may use
    int patience = 1;
    bool everywhere = false;   ///< or only where the wire overlaps another
    bool keeps_depth = false;  ///< a piece stays in its pairs and the next
};

/// A wired connection's path, found again in pieces. What that costs follows the wire's length, not its box.
Path mend(StackSearch& search, const StackOccupancy& stack, const Prices& prices, ConnectionId id,
          const Mending& mending);

}  // namespace weft
