#pragma once

#include <tbb/enumerable_thread_specific.h>

#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include "model/run.h"
#include "route/fabric.h"
#include "route/pcb/drawn_wires.h"
#include "route/pcb/net_search.h"

namespace weft::pcb {

/// A printed board as a `PricedFabric`. Its connections are whole nets, as their branches end on each other.
class BoardFabric {
public:
    using Route = NetRoute;

    BoardFabric(const Board& board, Effort effort);

    std::size_t size() const { return routes_.size(); }
    std::size_t batch_size() const;
    bool is_open(ConnectionId id) const { return missing_[index(id)] > 0; }
    /// In pairs of pads, not nets.
    std::int64_t open_count() const;

    int overlaps(ConnectionId id) const { return static_cast<int>(drawn_.clashing(index(id)).size()); }
    void note_overlaps(ConnectionId id, int count);
    void begin_round(Pressure pressure);
    void forbid_sharing();

    Route search(ConnectionId id, std::uint64_t salt) const;
    Route search_better(ConnectionId id, std::uint64_t salt) const;
    /// Its copper stays until the next `place` or `put_back`, which then redraws only what differs.
    Route lift(ConnectionId id) { return std::exchange(routes_[index(id)], {}); }
    bool place(ConnectionId id, Route route);
    void put_back(ConnectionId id, Route route);
    void give_way(ConnectionId id);

    /// Where each net looks first for its wires.
    void set_first_layers(std::vector<LayerSet> layers) { first_layers_ = std::move(layers); }
    LayerSet first_layers(ConnectionId id) const { return first_layers_[index(id)]; }

    void begin_exchange();
    void halve_history();
    /// Whether it has an open connection that only other wires are in the way of.
    bool may_gain(ConnectionId id) const;
    /// Its route with one more connection, over other wires if need be.
    Route search_one_more(ConnectionId id, std::uint64_t salt) const;
    /// Takes away the branches that the route overlaps, unless that leaves over `most_loss` more connections open.
    bool place_and_evict(ConnectionId id, Route route, int most_loss);

    void pack_route(std::string& bytes, ConnectionId id, const Route& route) const;
    Route unpack_route(Unpacker& bytes, ConnectionId id) const;

    const Terrain& terrain() const { return terrain_; }
    const std::vector<Route>& routes() const { return routes_; }
    Wiring wiring() const;

private:
    NetSearch search_for(ConnectionId id) const;
    int priority_of(NetId net) const { return terrain_.board.nets[index(net)].priority; }
    std::vector<Stroke> clashes_with_peers(ConnectionId id) const;
    void draw(ConnectionId id, Route route, std::vector<Stroke> strokes);
    void note_overlap(const Stroke& stroke);
    void raise_history(const Stroke& stroke);

    Effort effort_;
    Terrain terrain_;
    DrawnWires drawn_;
    std::vector<NetRoute> routes_;
    std::vector<LayerSet> first_layers_;
    std::vector<int> missing_;
    ZeroedArray<std::uint8_t> history_;
    BoardPrices prices_;
    int round_ = 0;
    int least_priority_ = std::numeric_limits<int>::max();
    mutable tbb::enumerable_thread_specific<LatticeSearch> searches_;
};

static_assert(PricedFabric<BoardFabric>);

}  // namespace weft::pcb
