#pragma once

#include <span>
#include <vector>

#include "route/board/finish/net_graph.h"
#include "route/board/state/obstacles.h"

namespace weft::pcb::finishing {

/// A stroke of another net that kept a run from a better way.
struct Hindrance {
    RunId run = 0;
    Stroke stroke;
};

/// One net while it is reworked and all others stand still: what a change would cost, and whether it is allowed.
/// Costs are lengths, with a surcharge for all that looks bad.
class Draft {
public:
    /// `most_length` is what the net's wires may add up to.
    Draft(const Obstacles& obstacles, LayerSet plane_layers, NetGraph& net_graph, double most_length,
          std::vector<Hindrance>& hindrances);

    const Board& board;
    LayerSet planes;
    NetGraph& graph;

    /// The least gain that is worth a change.
    double least_gain() const;
    double bend_cost() const { return bend_; }
    /// Of lengths and bends.
    double shape_cost(const Run& run, std::span<const Vec> path) const;
    /// Of the way in which the wire leaves a pad or a fork.
    double exit_cost(const Run& run, const Joint& joint, Course wire) const;
    /// Of the angle between two wires that leave a joint on one layer.
    double angle_cost(const Joint& joint, Vec way, Vec other_way) const;
    /// Of the exit, and of the angles to the joint's other runs.
    double end_cost(RunId id, const Joint& joint, Course wire) const;
    double ends_cost(RunId id, const Path& path) const;
    double cost(RunId id, const Path& path) const { return shape_cost(graph.runs[id], path) + ends_cost(id, path); }

    /// How long a wire must be straight for that to show. A multiple of the resolution.
    Nanometres stub_of(const Run& run) const;
    /// The nearest multiple of the resolution.
    Nanometres on_grid(double length) const;

    bool may_grow(double length) const;
    /// Whether `shape`, with that path, may take the place of the run: it breaks no rule, and crowds its own net no
    /// more. The runs of the joint `moving` are left out of that.
    bool fits(RunId id, const Run& shape, const Path& path, JointId moving = none);
    bool fits(RunId id, const Path& path) { return fits(id, graph.runs[id], path); }
    /// Whether a via, fork or neck may move there.
    bool has_room(JointId id, Vec at);
    /// Whether a via or fork there is so near a pad of its own net that it leaves a sliver.
    bool crowds_pad(const Stroke& spot) const;
    /// The joint's copper, if it were there.
    Stroke spot_of(const Joint& joint, Vec at) const;

private:
    double turn_cost(Vec in, Vec out) const;
    bool is_legal(RunId id, Stroke stroke);
    int crowding(RunId id, const Run& shape, const Path& path, const Stroke& stroke, JointId moving) const;

    const Obstacles& obstacles_;
    std::vector<Hindrance>& hindrances_;
    double most_length_;
    Nanometres own_gap_;  ///< that copper keeps from other copper of its net, where it does not join it
    double bend_;
};

}  // namespace weft::pcb::finishing
