#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "route/module/search/pair_planes.h"
#include "route/module/search/wave_search.h"
#include "route/module/state/routing.h"

namespace weft {

/// What is done where two wires want the gap of one pin, which would make a T.
enum class Junctions : std::uint8_t {
    refuse,
    bend_newcomer,  ///< square the new wire's run
    bend_either,    ///< failing that, square the run that was there
};

/// Keeps one plane pair's bits and a routing in step, and lets in only what is legal.
class PairOccupancy {
public:
    /// Takes the columns that reach this pair, and the routing's wires on it. A top pin whose wires all attach
    /// higher up has no column here.
    PairOccupancy(ModuleRouting& routing, int pair);

    const PairPlanes& planes() const { return planes_; }
    /// How the connection `id` may attach to `pin`.
    Terminal terminal(PinId pin, ConnectionId id) const;

    /// Gives an open connection a wire on this pair between `ends`, if it fits. Its escape, if any, gives way to it.
    bool claim(ConnectionId id, Ends ends, Path& path, Junctions junctions);
    Path release(ConnectionId id);

    /// Holds the start of a wire, from one of its pins to a via, until it is claimed or dropped.
    bool reserve_escape(ConnectionId id, Path& start);
    void drop_escape(ConnectionId id);
    const Path* escape(ConnectionId id) const;

    /// Squares a slanted run on this pair, where the cell behind it is free.
    bool square(Run& run);

private:
    void mark(const Path& path, bool taken);
    void mark_escape(const Path& start, bool taken);
    bool fits(const Path& path) const;
    const Run* rival_for_gap(PinId pin, int layer, ConnectionId id) const;
    bool settle_junction(PinId pin, ConnectionId id, Run& run, Junctions junctions);

    ModuleRouting* routing_;
    PairPlanes planes_;
    std::vector<std::int16_t> floors_;  ///< by pin: the first layer that its column cannot reach
    std::unordered_map<ConnectionId, Path> escapes_;
};

}  // namespace weft
