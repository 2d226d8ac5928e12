#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "kernels/arrays/bit_window.h"
#include "kernels/arrays/bucket_queue.h"
#include "route/module/search/pair_planes.h"
#include "route/module/state/path.h"

namespace weft {

/// Where a search starts or ends, and how a wire may attach there on the layer of each axis.
struct Terminal {
    Spot spot;
    std::array<bool, 2> usable{true, true};
    std::array<bool, 2> gap_free{true, true};
};

struct WaveRequest {
    Terminal from;
    Terminal to;
    SpotBox window;  ///< holds both terminals, and any path in `released` or `taken`
    int via_cost = 4;
    /// In eighths, how much more the cost to go counts than the cost so far. More finds a wire sooner, but a worse one.
    int greed = 0;
    int most_cost = std::numeric_limits<int>::max();  ///< length, and `via_cost` for each via
    int most_vias_tried = std::numeric_limits<int>::max();
    const Path* released = nullptr;  ///< a wire of the planes that counts as gone
    const Path* taken = nullptr;     ///< a wire that counts as drawn
    /// Ends the path early, at its first via outside this box.
    std::optional<SpotBox> escape_from = std::nullopt;
    /// Sites, by row, that cost a via one more.
    const BitPlane* shunned = nullptr;
};

/// A best-first search on one plane pair, with the distance left as future cost. Its queue holds stretches of
/// channels, not points: one scan of a row of bits finds how far a run reaches, and the sites along the run are tried
/// as vias only when their turn comes. It only reads the planes, so each thread may run its own.
class WaveSearch {
public:
    /// A path that keeps the rules and never meets itself, or an empty one. An end run that needs a gap which is not
    /// free is left slanted, with room to be squared.
    Path find(const PairPlanes& planes, const WaveRequest& request);

    /// Whether the last search gave up at `most_vias_tried`, so that its failure proves nothing.
    bool gave_up() const { return gave_up_; }

private:
    static constexpr int no_channel = -1;

    /// A terminal or via that the search has reached, about to leave along `axis`.
    struct Node {
        Spot spot;
        int cost;
        int parent;
        int channel;  ///< of the run that led here
        int axis;
    };

    enum class Kind : std::uint8_t {
        towards,     ///< the sites along a run towards the goal, from `along` back to the run's start
        away,        ///< the sites along a run away from the goal, from `along` onwards
        node,        ///< the runs from `Item::node`
        wrong_side,  ///< those of them in the channel that faces away from the goal
        goal,
    };

    struct Item {
        int node;
        std::int16_t channel;
        std::int16_t along;
        std::int8_t step;
        Kind kind;
    };

    void open_windows();
    void overlay(const Path& path, bool taken);
    void push(int cost, int to_go, const Item& item);
    void push_node(const Node& node);
    int future_cost(Spot spot, int axis) const;
    void push_exit(int number, int channel, int along, int step, Kind kind);

    void expand(int number, bool wrong_side);
    void try_link(int number, int step);
    void run_towards(int number, int channel, int step);
    void push_towards(int number, int channel, int along, int step);
    void run_away(int number, int channel, int along, int step);
    void take_exits(const Item& item);
    void add_via(int parent, Spot spot, int channel, int run_length);

    bool may_attach(const Terminal& terminal, int axis, int channel, int step) const;
    int reach(int axis, int channel, int along, int step, int limit);
    int next_exit(int axis, int channel, int first, int last, int step);
    void mark_visited(int axis, int channel, int along, int end, int step);
    Path trace(int number, Spot end, int channel) const;

    const PairPlanes* planes_ = nullptr;
    const WaveRequest* request_ = nullptr;
    std::array<int, 2> last_channel_{};
    bool gave_up_ = false;
    std::vector<Node> nodes_;
    BucketQueue<Item> queue_;
    // By axis, what is taken or visited. Cells are visited once in each direction.
    std::array<BitWindow, 2> sites_;
    std::array<std::array<BitWindow, 2>, 2> cells_;
};

}  // namespace weft
