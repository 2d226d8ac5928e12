#pragma once

#include <tbb/concurrent_vector.h>

#include "route/module/stack/demand_grid.h"
#include "route/module/state/routing.h"

namespace weft {

/// Keeps a routing and the demand on its whole stack in step. Wires may overlap here, with each other and with the
/// columns of top pins, which reach as deep as their wires attach.
class StackOccupancy {
public:
    /// No wire of `routing` lies below `pairs`.
    StackOccupancy(ModuleRouting& routing, int pairs);

    const ModuleRouting& routing() const { return *routing_; }
    const DemandGrid& demand() const { return demand_; }

    /// Gives an open connection a wire, between ends that it may have. False where the gap of a pin cannot be had,
    /// or a place can count no more users; the connection then stays open.
    bool place(ConnectionId id, Ends ends, Path path);
    Path lift(ConnectionId id);

    /// How many of the places that the connection's wire needs have another user.
    int overlaps(ConnectionId id) const;
    /// Raises the history of those places by `step`. Many threads may do this at once.
    void raise_history(ConnectionId id, int step);

    /// Gives the sites of top pins the least history there is.
    void mark_sites_under_pins();
    /// Takes a sixteenth off all history.
    void fade_history();

    /// How deep the pin's column reaches for its other connections; for a through pin, the bottom.
    int depth_without(PinId pin, ConnectionId id) const;

private:
    bool count(ConnectionId id, int users);

    ModuleRouting* routing_;
    DemandGrid demand_;
    tbb::concurrent_vector<demand::Word*> with_history_;
};

}  // namespace weft
