#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "kernels/arrays/bit_plane.h"
#include "model/module/module.h"
#include "model/module/wiring.h"
#include "model/run.h"
#include "route/module/state/connection_id.h"
#include "route/module/state/path.h"
#include "route/module/state/pin_index.h"
#include "route/module/state/via_sites.h"

namespace weft {

/// A pin takes at most three wires on a layer. Trees of that degree keep the rule whichever layers are chosen.
inline constexpr int most_wires_at_pin = 3;

struct Ends {
    PinId from{};
    PinId to{};

    friend auto operator<=>(const Ends&, const Ends&) = default;
};

/// A wire with the pins that it joins.
struct ModuleRoute {
    Ends ends;
    Path path;

    bool empty() const { return path.empty(); }
};

/// An edge of a net's tree, and its wire from `from` to `to` once it has one.
struct Connection {
    PinId from{};
    PinId to{};
    Path path;
    bool is_locked = false;

    Ends ends() const { return {from, to}; }
    bool open() const { return path.empty(); }
};

/// The nets of a module as trees of connections, with the wires found so far.
class ModuleRouting {
public:
    /// Connects each net by a short tree, or by its chain. A skipped net gets only the connections that the legal
    /// wires in `given` make.
    explicit ModuleRouting(const Module& module, const Wiring& given = {}, int via_cost = usual_via_cost);

    const Module& module() const { return *module_; }
    /// In grid steps.
    int via_cost() const { return via_cost_; }
    const SiteGrid& grid() const { return grid_; }
    Spot spot(PinId pin) const { return Spot::of(module_->pin(pin).site); }
    bool has_pin(Spot spot) const { return pins_->has_pin(spot); }
    const BitPlane& pin_sites() const { return pins_->sites(); }
    std::optional<PinId> pin_at(Spot spot) const { return pins_->pin_at(spot); }
    const ViaSites& via_sites() const { return *via_sites_; }

    std::size_t size() const { return connections_.size(); }
    const Connection& operator[](ConnectionId id) const { return connections_[index(id)]; }
    Path& path(ConnectionId id) { return connections_[index(id)].path; }
    NetId net(ConnectionId id) const { return module_->pin((*this)[id].from).net; }
    int priority(ConnectionId id) const { return module_->rules.of(net(id)).priority; }
    int span(Ends ends) const { return distance(spot(ends.from), spot(ends.to)); }
    int span(ConnectionId id) const { return span((*this)[id].ends()); }

    std::span<const ConnectionId> at_pin(PinId pin) const {
        return {at_pin_[index(pin)].ids.data(), at_pin_[index(pin)].count};
    }
    std::vector<ConnectionId> open() const;
    std::size_t open_count() const;
    /// The priorities that nets have, highest first.
    const std::vector<int>& priorities() const { return priorities_; }
    /// How many connections are open, for each of `priorities`. Less is better.
    std::vector<std::size_t> shortfall() const;
    /// Whether the module's rules allow the connection this wire. It must leave the net's open connections enough
    /// length.
    bool allows(ConnectionId id, const Path& path) const;

    /// The run with which a wired connection attaches to one of its pins.
    const Run& run_at(ConnectionId id, PinId pin) const {
        return (*this)[id].from == pin ? (*this)[id].path.front() : (*this)[id].path.back();
    }
    /// The deepest layer on which a wire attaches to the pin.
    int depth(PinId pin, std::optional<ConnectionId> without = std::nullopt) const;
    /// Whether no wire but that of `id` passes through the pin's gap on `layer`.
    bool gap_is_free(PinId pin, int layer, ConnectionId id) const;
    /// Takes away the wires that reach below `pairs`, unless they are locked.
    void cut_down_to(int pairs);
    int pairs_used() const;
    int pairs_locked() const;
    /// The length of all wires, and what their vias are worth.
    std::int64_t cost() const;

    /// Chooses the net's open connections afresh, around its wires and those in `added`. Together these must form
    /// a forest within the pins' degree limit. Connections that are wired already keep their ids.
    void reconnect(NetId net, std::vector<Connection> added);

    /// The pins that the tree reaches first from `start` without `cut`, less those that can take no more wires.
    std::vector<PinId> spare_pins_near(PinId start, ConnectionId cut) const;
    /// Other ends for the connection that keep its net a tree, shortest first. Only nearby pins are tried.
    std::vector<Ends> other_ends(ConnectionId id) const;
    /// Whether `ends` are the connection's own or, as the tree is now, among its other ends.
    bool may_have_ends(ConnectionId id, Ends ends) const;
    /// Gives an open connection one of its other ends.
    void move_ends(ConnectionId id, Ends ends);

    Wiring wiring() const;

private:
    struct PinConnections {
        std::array<ConnectionId, most_wires_at_pin> ids{};
        std::uint32_t count = 0;
    };

    void enlist(ConnectionId id);
    /// Whether the net's connections may not choose other pins.
    bool has_fixed_ends(NetId net) const {
        return module_->rules.of(net).is_skipped || !module_->rules.of(net).chain.empty();
    }
    std::span<Connection> tree_of(NetId net) {
        return {connections_.data() + net_starts_[index(net)], connections_.data() + net_starts_[index(net) + 1]};
    }
    std::vector<std::vector<Ends>> fixed_ends(const Wiring& given) const;

    const Module* module_;
    int via_cost_;
    SiteGrid grid_;
    std::shared_ptr<const PinIndex> pins_;  ///< shared by copies
    std::shared_ptr<const ViaSites> via_sites_;
    std::vector<int> priorities_;
    std::vector<Connection> connections_;
    std::vector<std::uint32_t> net_starts_;
    std::vector<PinConnections> at_pin_;
};

}  // namespace weft
