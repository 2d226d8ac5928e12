#pragma once

#include <tbb/enumerable_thread_specific.h>

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "route/module/search/sweep_search.h"
#include "route/module/search/wave_search.h"
#include "route/module/state/route_packing.h"
#include "route/module/state/routing.h"
#include "route/module/state/space.h"
#include "route/module/top_down/l_wires.h"
#include "route/module/top_down/pair_occupancy.h"
#include "route/module/top_down/thoroughness.h"

namespace weft {

/// One plane pair of a module, as a `Space`.
class PairSpace {
public:
    using Route = ModuleRoute;
    using Pattern = LWire;

    PairSpace(ModuleRouting& routing, int pair, SpotBox dense, bool correct_junctions, Effort effort = Effort::normal);

    /// From now on, `open` and `wired` list only the connections of this priority.
    void attend_to(int priority) { priority_ = priority; }

    std::vector<ConnectionId> open() const { return attended(routing_->open()); }
    /// The connections whose wires lie wholly on this pair.
    std::vector<ConnectionId> wired() const;
    bool is_open(ConnectionId id) const { return (*routing_)[id].open(); }
    int span(ConnectionId id) const { return routing_->span(id); }
    PlanePoint centre(ConnectionId id) const {
        const Spot from = routing_->spot((*routing_)[id].from);
        const Spot to = routing_->spot((*routing_)[id].to);
        return {from.i + to.i, from.j + to.j};
    }
    Zone zone(ConnectionId id) const;

    void list_patterns(ConnectionId id, std::vector<LWire>& patterns) const;
    std::int32_t describe(const LWire& pattern, std::uint32_t vertex, std::vector<Claim>& claims) const;
    std::uint32_t track_count() const;
    bool claim_pattern(ConnectionId id, const LWire& pattern);

    Route search(ConnectionId id, Search search) const;
    bool claim(ConnectionId id, Route& route);
    Route release(ConnectionId id) { return {(*routing_)[id].ends(), occupancy_.release(id)}; }

    Route search_escape(ConnectionId id) const;
    bool reserve_escape(ConnectionId id, Route& start) { return occupancy_.reserve_escape(id, start.path); }
    void drop_escape(ConnectionId id) { occupancy_.drop_escape(id); }

    std::vector<std::vector<ConnectionId>> blockers(const std::vector<ConnectionId>& open) const;
    std::pair<Route, Route> search_swap(ConnectionId id, ConnectionId victim) const;
    Route search_better(ConnectionId id, Aim aim) const;

    /// Takes the needless bend out of each run that has room for it, and returns how many there were.
    std::int64_t square_runs();

    static void pack_route(std::string& bytes, ConnectionId /*id*/, const Route& route) { pack(bytes, route); }
    Route unpack_route(Unpacker& bytes, ConnectionId /*id*/) const {
        return weft::unpack_route(bytes, *routing_, layers_);
    }

private:
    struct Scratch {
        WaveSearch waves;
        SweepSearch sweeps;
        Path path;
    };

    std::vector<ConnectionId> attended(std::vector<ConnectionId> ids) const;
    WaveRequest request_for(ConnectionId id, Ends ends, Search search) const;
    Path find(WaveRequest request) const;
    Path find_exact(ConnectionId id) const;

    ModuleRouting* routing_;
    int layers_;  ///< down to this pair's
    PairOccupancy occupancy_;
    SpotBox dense_;
    bool correct_junctions_;
    Thoroughness how_;
    std::optional<int> priority_;
    /// A pattern weighs this less its length, so that the most connections win, and then the shortest wires. That
    /// finishes pins early, and their freed columns are what long wires need on the pairs below.
    std::int32_t pattern_weight_;
    mutable tbb::enumerable_thread_specific<Scratch> scratch_;
};

static_assert(Space<PairSpace>);

}  // namespace weft
