#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "route/board/grid/kit.h"
#include "route/board/state/pours.h"

namespace weft::pcb {

/// A way from copper that is there already to a node: straight out to `corner`, and then on to `end`.
struct Access {
    Node node;
    Vec start;
    Vec corner;
    Vec end;
    Nanometres radius = 0;   ///< 0 where the node itself lies in a pour
    int surcharge = 0;       ///< in percent of a via
    bool takes_via = false;  ///< and no wire, so the node may lie on any layer

    double length() const { return length_of(corner - start) + length_of(end - corner); }

    friend bool operator==(const Access&, const Access&) = default;
};

/// Copper that is joined already.
struct Island {
    std::vector<Access> accesses;
    Pours pours{};
};

/// A place on an island that a short tree may lead to.
struct Anchor {
    std::uint32_t island = 0;
    Vec at;

    friend bool operator==(const Anchor&, const Anchor&) = default;
};

/// The most that a tree may measure between two of its islands, the heights of its vias included.
struct WayLimit {
    std::array<std::uint32_t, 2> islands{};
    Nanometres most = 0;
};

/// Islands of one net that wires must join.
struct Task {
    NetId net{};
    const Kit* kit = nullptr;
    std::vector<Island> islands{};
    std::vector<Anchor> anchors{};
    std::uint16_t link = 0;
    std::vector<std::uint32_t> chain_pads{};  ///< of a link of a daisy chain, which may touch no others
    Nanometres most_length = 0;               ///< 0 for no limit
    std::vector<WayLimit> way_limits{};
    NetId partner = no_net;  ///< whose copper is no obstacle, as the task stands for both nets
};

/// A step between neighbouring nodes, or a via.
struct Edge {
    Node a;
    Node b;
    std::uint8_t size = 0;  ///< in the kit's wires or vias

    bool is_via() const { return a.layer != b.layer; }

    friend auto operator<=>(const Edge&, const Edge&) = default;
};

/// Where a tree meets an island.
struct Tap {
    std::uint32_t island = 0;
    Access way;

    friend bool operator==(const Tap&, const Tap&) = default;
};

/// The wires of a task.
struct Tree {
    std::shared_ptr<const Task> task;
    std::vector<Edge> edges{};
    std::vector<Tap> taps{};
    int open = static_cast<int>(task->islands.size()) - 1;  ///< connections
};

/// All that a job has drawn. It never changes, so the journal can keep it.
struct Solution {
    std::vector<Tree> trees{};
    /// Of a differential pair: the line that it follows, and the stretches where its wires run side by side. The trees
    /// are then the leads to those.
    std::optional<Tree> guide{};
    std::vector<Track> rails{};
    std::vector<Stroke> strokes{};  ///< sorted
    std::vector<Stroke> flaws{};    ///< those of them that are too near what the design came with
    int open = 0;
    bool is_off_lattice = false;  ///< its strokes come from a regular grid, and its one tree is bare
};

/// Two neighbouring pads or track ends of a differential pair, in the order of its nets.
struct PairEnd {
    std::array<Island, 2> islands;
    std::array<Vec, 2> places;
};

/// What the negotiation routes and rips up as one.
struct Job {
    enum class Kind : std::uint8_t { wires, fan_out, stitch, pair };

    Kind kind = Kind::wires;
    std::shared_ptr<const Task> task{};
    bool is_optional = false;       ///< a pour joins its islands too
    bool has_right_of_way = false;  ///< rules on its length leave it little choice
    // Of a differential pair:
    std::uint32_t pair = 0;
    std::shared_ptr<const std::array<PairEnd, 2>> ends{};
    std::array<const Kit*, 2> lead_kits{};

    std::shared_ptr<const Solution> solution{};
    std::vector<Stroke> reserved{};  ///< drawn in its place until it has one
    int failures = 0;                ///< rounds in which it clashed
    bool is_settled = false;         ///< its net's finished wiring is drawn in its place

    int connections() const { return kind == Kind::pair ? 2 : static_cast<int>(task->islands.size()) - 1; }
    int open() const { return solution ? solution->open : connections(); }
};

/// Holds the anchors of its task.
inline Box box_of(const Job& job) {
    Box box{job.task->anchors[0].at, job.task->anchors[0].at};
    for (const Anchor& anchor : job.task->anchors) box = box.including(anchor.at);
    return box;
}

}  // namespace weft::pcb
