#pragma once

#include <vector>

#include "route/board/pairs/beside.h"
#include "route/board/state/obstacles.h"

namespace weft::pcb {

/// Lengthens added tracks by bumps with chamfered corners, where there is room.
class Meanders {
public:
    /// Of a bump, in the spacing of its legs.
    struct Heights {
        double least;  ///< unless a lower one gives all that is wanted
        double most;
    };

    Meanders(const Obstacles& design, Wiring& added);

    /// Of the design's own tracks and the added ones.
    double length_of_net(NetId net) const;
    /// From now on only these tracks get bumps, or any if none are given.
    void confine_to(std::vector<const Track*> tracks) { confines_ = std::move(tracks); }
    /// Adds up to `wanted` to the net. With `is_slight` the bumps are low, so that a pair's wire stays near its
    /// partner.
    void lengthen(NetId net, double wanted, bool is_slight);
    bool is_coupled(const DifferentialPair& pair) { return !lanes_of(pair).empty(); }
    /// Adds as much to both nets, where they run side by side.
    void lengthen(const DifferentialPair& pair, double wanted);

private:
    /// The straight piece of a track that ends in its point `corner`.
    struct Strand {
        Track* track = nullptr;
        std::size_t corner = 0;
        double offset = 0;  ///< to the left of its lane's middle

        Vec from() const { return track->points[corner - 1]; }
        Vec to() const { return track->points[corner]; }
    };

    /// One strand, or two side by side.
    struct Lane {
        Vec start;
        Heading heading;
        double length = 0;
        std::vector<Strand> strands;

        bool holds(const Stroke& stroke) const;
    };

    std::vector<Strand> strands_of(NetId net);
    std::vector<Lane> lanes_of(const DifferentialPair& pair);
    void fill(std::vector<Lane> lanes, double& wanted, Heights heights);
    void fill(const Lane& lane, double& wanted, Heights heights);
    bool fits(const Lane& lane, const std::vector<Vec>& bump) const;

    const Board* board_;
    Obstacles obstacles_;
    std::vector<std::vector<Track*>> tracks_;  ///< the added ones, by net
    std::vector<const Track*> confines_;
    std::vector<double> own_lengths_;  ///< of the design's tracks, by net
};

}  // namespace weft::pcb
