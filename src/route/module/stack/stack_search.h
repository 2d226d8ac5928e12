#pragma once

#include <optional>
#include <span>
#include <vector>

#include "kernels/arrays/tariff.h"
#include "route/module/search/sweep_search.h"
#include "route/module/stack/stack_occupancy.h"

namespace weft {

/// What each part of a wire costs.
struct Prices {
    Tariff cell;
    Tariff site;    ///< for each layer of a via
    Tariff column;  ///< for each layer that a top pin's column grows
    Cost run = 0;
    Cost link = 0;
};

/// Where a stretch of wire meets the rest by a via.
struct Joint {
    Spot spot;
    std::optional<int> layer;  ///< of the rest, where that is drawn already
};

/// A connection's wire, or a part of it, to be found.
struct Stretch {
    ConnectionId id{};
    /// With no joint, an end is any pin in the window that keeps the net a tree.
    std::optional<Joint> from;
    std::optional<Joint> to;
    SpotBox window;
    int top_layer = 0;
    int layers = 0;
    int least_rounds = 1;
    int patience = 1;
};

/// One thread's search for cheap wires through the stack, at the prices of the moment.
class StackSearch {
public:
    /// The connection's present wire counts as gone. Gives an empty path where there is no way.
    Path find(const StackOccupancy& stack, const Prices& prices, const Stretch& stretch);

private:
    void load();
    void forget_own_wire();
    void add_ports(const std::optional<Joint>& joint, PinId pin, std::vector<Port>& ports);
    void add_joint_ports(const Joint& joint, std::vector<Port>& ports) const;
    void add_pin_ports(PinId pin, std::vector<Port>& ports);
    bool price_taken_gap(PinId pin, int layer);
    bool searches(int layer) const {
        return stretch_->top_layer <= layer && layer < stretch_->top_layer + stretch_->layers;
    }

    const StackOccupancy* stack_ = nullptr;
    const Prices* prices_ = nullptr;
    const Stretch* stretch_ = nullptr;
    SweepSearch sweeps_;
    SweepRequest request_;
};

}  // namespace weft
