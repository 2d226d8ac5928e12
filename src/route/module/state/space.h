#pragma once

#include <concepts>
#include <cstdint>
#include <vector>

#include "kernels/arrays/packing.h"
#include "kernels/graphs/spanning_tree.h"
#include "kernels/selection/conflict_graph.h"
#include "route/module/state/connection_id.h"

namespace weft {

/// Where a connection's pins lie with regard to the design's dense region.
enum class Zone : std::uint8_t { inner, crossing, outer };

/// How far a search goes to find a wire.
enum class Search : std::uint8_t {
    near,        ///< short detours only
    far,         ///< long detours too
    anywhere,    ///< the whole pair
    other_ends,  ///< between other pins of the net
    exact,       ///< slow, and misses nothing
};

/// What a wire that is found again should gain.
enum class Aim : std::uint8_t { straighter, vias_clear_of_pins };

/// Its routes can go into a `SearchLog`, and come back the same while the space is as it was.
template <class F>
concept PacksRoutes = requires(const F& frozen, ConnectionId id, typename F::Route route, std::string bytes,
                               Unpacker unpacker) {
    frozen.pack_route(bytes, id, route);
    { frozen.unpack_route(unpacker, id) } -> std::same_as<typename F::Route>;
};

/// One pair of layers as the stages see it: who may go where, at what cost. Const members may be called from many
/// threads at once. A `Route` is a wire with its ends; it is empty where there is none.
template <class F>
concept Space = PacksRoutes<F> &&
    requires(F& space, const F& frozen, ConnectionId id, typename F::Route route, typename F::Pattern pattern,
             std::vector<typename F::Pattern> patterns, std::vector<Claim> claims, std::uint32_t vertex) {
    { frozen.open() } -> std::same_as<std::vector<ConnectionId>>;
    { frozen.wired() } -> std::same_as<std::vector<ConnectionId>>;
    { frozen.is_open(id) } -> std::same_as<bool>;
    { frozen.span(id) } -> std::convertible_to<std::int64_t>;
    { frozen.centre(id) } -> std::same_as<PlanePoint>;
    { frozen.zone(id) } -> std::same_as<Zone>;

    frozen.list_patterns(id, patterns);
    /// Appends what the pattern takes, and returns its weight.
    { frozen.describe(pattern, vertex, claims) } -> std::same_as<std::int32_t>;
    { frozen.track_count() } -> std::same_as<std::uint32_t>;
    { space.claim_pattern(id, pattern) } -> std::same_as<bool>;

    { frozen.search(id, Search::near) } -> std::same_as<typename F::Route>;
    { route.empty() } -> std::same_as<bool>;
    { space.claim(id, route) } -> std::same_as<bool>;
    { space.release(id) } -> std::same_as<typename F::Route>;

    /// An escape is the start of a wire, out of the dense region. `search` and `claim` go on from it.
    { frozen.search_escape(id) } -> std::same_as<typename F::Route>;
    { space.reserve_escape(id, route) } -> std::same_as<bool>;
    space.drop_escape(id);

    /// For each open connection, the wires that hem in its pins.
    { frozen.blockers(frozen.open()) } -> std::same_as<std::vector<std::vector<ConnectionId>>>;
    /// A route for the first connection as if the second's wire were gone, and then a new one for the second.
    { frozen.search_swap(id, id) } -> std::same_as<std::pair<typename F::Route, typename F::Route>>;

    /// A route that beats the connection's present one.
    { frozen.search_better(id, Aim::straighter) } -> std::same_as<typename F::Route>;
};

/// How hard a negotiation presses.
enum class Regime : std::uint8_t {
    opening,  ///< sharing is dear from the start, which settles an easy case while moving few wires
    rising,   ///< sharing starts cheap, so that wires can pass through each other, and grows dear
    gradual,  ///< the same, more slowly, for shorter wires
};

struct Pressure {
    Regime regime = Regime::opening;
    int round = 0;  ///< within the regime
};

/// The whole stack as negotiation sees it. Wires may overlap here, at a price.
template <class F>
concept PricedSpace = PacksRoutes<F> && requires(F& space, const F& frozen, ConnectionId id, typename F::Route route,
                                                 Pressure pressure, int count, std::uint64_t salt) {
    { frozen.size() } -> std::same_as<std::size_t>;
    /// How many connections may be searched without seeing each other.
    { frozen.batch_size() } -> std::same_as<std::size_t>;
    { frozen.is_open(id) } -> std::same_as<bool>;
    /// How many of the places that the connection's wire needs have another user.
    { frozen.overlaps(id) } -> std::same_as<int>;
    /// Makes those places, of which there are `count`, dearer for good. Many threads may call it at once.
    space.note_overlaps(id, count);
    space.begin_round(pressure);
    space.forbid_sharing();

    /// A route at the present prices; `salt` varies how it is looked for.
    { frozen.search(id, salt) } -> std::same_as<typename F::Route>;
    /// A route that beats the connection's present one, or none.
    { frozen.search_better(id, salt) } -> std::same_as<typename F::Route>;
    { space.lift(id) } -> std::same_as<typename F::Route>;
    /// Gives an open connection the route, unless its net has changed so that the route cannot be had.
    { space.place(id, route) } -> std::same_as<bool>;
    /// Undoes the connection's last `lift`, with nothing else changed since.
    space.put_back(id, route);
    /// Takes away as much of the connection's wire as it must to overlap nothing.
    space.give_way(id);
    frozen.wiring();
};

/// A space whose long connections are first drawn along corridors, which are planned on tiles.
template <class F>
concept TiledSpace = PricedSpace<F> &&
    requires(F& space, const F& frozen, ConnectionId id, typename F::Corridor corridor) {
    { frozen.is_long(id) } -> std::same_as<bool>;
    space.count_wires_on_tiles();
    { frozen.plan_corridor(id) } -> std::same_as<typename F::Corridor>;
    space.set_corridor(id, corridor);
};

}  // namespace weft
