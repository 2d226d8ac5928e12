#pragma once

#include <tbb/enumerable_thread_specific.h>

#include <cstdint>
#include <optional>
#include <vector>

#include "kernels/threads/batch_scheduler.h"
#include "route/module/stack/corridor_plan.h"
#include "route/module/stack/stack_occupancy.h"
#include "route/module/stack/stack_search.h"
#include "route/module/state/route_packing.h"
#include "route/module/state/space.h"

namespace weft {

/// All layers of a module at once, as a `PricedSpace`.
class StackSpace {
public:
    using Route = ModuleRoute;
    using Corridor = weft::Corridor;

    /// `routing` is legal, and none of its wires lies below `pairs`. Sharing is forbidden until the first round.
    StackSpace(ModuleRouting& routing, int pairs);

    std::size_t size() const { return routing().size(); }
    std::size_t batch_size() const { return BatchSizes::fixed(size() / 12).least; }
    bool is_open(ConnectionId id) const { return routing()[id].open(); }
    int overlaps(ConnectionId id) const { return stack_.overlaps(id); }
    void note_overlaps(ConnectionId id, int count);
    void begin_round(Pressure pressure);
    void forbid_sharing();
    /// For a polish, which has no other history.
    void shun_sites_under_pins() { stack_.mark_sites_under_pins(); }

    bool is_long(ConnectionId id) const;
    void count_wires_on_tiles();
    Corridor plan_corridor(ConnectionId id) const;
    void set_corridor(ConnectionId id, Corridor corridor);

    Route search(ConnectionId id, std::uint64_t salt) const;
    Route search_better(ConnectionId id, std::uint64_t salt) const;
    Route lift(ConnectionId id) { return {routing()[id].ends(), stack_.lift(id)}; }
    bool place(ConnectionId id, Route route);
    void put_back(ConnectionId id, Route route);
    void give_way(ConnectionId id) {
        if (!is_locked(id)) stack_.lift(id);
    }
    Wiring wiring() const { return routing().wiring(); }

    static void pack_route(std::string& bytes, ConnectionId /*id*/, const Route& route) { pack(bytes, route); }
    Route unpack_route(Unpacker& bytes, ConnectionId /*id*/) const {
        return weft::unpack_route(bytes, routing(), layers_);
    }

private:
    const ModuleRouting& routing() const { return stack_.routing(); }
    bool is_locked(ConnectionId id) const { return routing()[id].is_locked; }
    SpotBox box_of_pins(ConnectionId id) const;
    Route route_of(Path path) const;
    Path draw_whole(ConnectionId id, int margin) const;
    Path draw_along_corridor(ConnectionId id, std::uint64_t salt) const;

    int layers_;
    StackOccupancy stack_;
    TileLoads loads_;
    std::vector<Corridor> corridors_;  ///< by connection, once any is planned
    Prices prices_;
    Regime regime_ = Regime::opening;
    bool is_stubborn_ = false;
    mutable tbb::enumerable_thread_specific<StackSearch> searches_;
};

static_assert(TiledSpace<StackSpace>);

}  // namespace weft
