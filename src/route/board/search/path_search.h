#pragma once

#include <bitset>
#include <memory>
#include <optional>
#include <vector>

#include "kernels/arrays/bucket_queue.h"
#include "route/board/search/judge.h"

namespace weft::pcb {

/// A node at which a path may start or end, with the cost of doing so.
struct Terminal {
    Node node;
    int cost = 0;
};

struct PathRequest {
    Prices prices;
    Box window;  ///< in steps
    std::vector<Terminal> sources{};
    std::vector<Terminal> targets{};
    std::vector<const Pour*> pours{};  ///< any node in these is a target too
    /// The search heads for these steps and layers, though any target ends it.
    Vec goal{};
    LayerSet goal_layers = 0;
    std::int64_t most_work = std::numeric_limits<std::int64_t>::max();
    int most_cost = std::numeric_limits<int>::max();
};

struct FoundPath {
    enum class Result : std::uint8_t { found, none, given_up };

    Result result = Result::none;
    std::uint32_t source = 0;
    std::uint32_t target = 0;  ///< the pours follow the targets
    Node end{};
    std::vector<Edge> edges{};  ///< from the end back to the source
    std::int64_t work = 0;      ///< nodes expanded
};

/// A* over the lattice. Its memory comes a tile at a time and is used again, so a search pays for where it goes.
class PathSearch {
public:
    explicit PathSearch(const BoardState& state);

    /// Both must last until the search has ended.
    void begin(const Judge& judge, const PathRequest& request);
    /// Expands up to so many nodes, and returns whether the search has ended. The state may change between two calls.
    bool advance(FoundPath& path, std::int64_t nodes);

private:
    struct Visit {
        std::int32_t cost;
        /// The direction of the step that led here, `at_source`, or `by_via` plus the layer before.
        std::uint8_t from;
        std::uint8_t size;
        std::uint8_t steps_since_via;
        std::uint8_t flags;
    };
    struct Column;
    /// A tile on one layer.
    struct Page {
        std::array<Visit, tile_nodes> visits;
        std::array<const Cell*, Kit::most_wires> cells;
        const Ground* ground;
        Column* column;
        Node corner;
        std::uint32_t number;
    };
    /// A tile on all layers.
    struct Column {
        Tiles::Tile* tile;
        std::size_t number;
        int crowding;
        Node corner;
        std::array<Page*, most_layers> pages;
        std::array<const Cell*, Kit::most_vias> via_cells;
        const Ground* via_ground;
        std::bitset<tile_nodes> is_near_own;  ///< for a via
        std::array<std::uint32_t, tile_nodes> vias_tried;
    };
    /// What a cell means to the task, as bits.
    enum Sight : std::uint8_t { blocked = 1, crowded = 2, ask_design = 4, ask_wires = 8 };

    void prepare();
    /// Calls `visit(offset)` for the nodes of the column at which copper like this may be too near what the job has
    /// drawn.
    void for_each_near_own(const Column& column, const Stroke& like, const auto& visit) const;
    Column& column_at(int x, int y);
    Page& page_of(Column& column, int layer);
    Page& page_at(const Node& node) { return page_of(column_at(node.x, node.y), node.layer); }
    Visit& visit_at(const Node& node) { return page_at(node).visits[offset_in_tile(node.x, node.y)]; }
    unsigned sight_of(Cell cell) const;
    unsigned sight_at(Page& page, int offset, std::size_t size);
    int distance_left(const Node& node) const;
    int estimate(const Node& node) const;
    /// What a node has to wait beyond its key, for lying far behind the best.
    int delay_of(const Node& node, std::int64_t work);
    void reach(Page& page, int offset, const Node& node, Visit visit);

    void step_on(Page& page, int offset, const Node& node);
    void change_layer(Page& page, int offset, const Node& node);
    /// Nothing where it may not stand.
    std::optional<int> price_via(Column& column, int offset, std::size_t size, bool& is_crowded);
    bool follows_a_via_too_soon(Node node, const Stroke& via);
    void arrive(const Page& page, int offset, const Node& node);
    void trace_back(FoundPath& path);

    const BoardState& state_;
    ZeroedArray<Column*> column_of_tile_;
    std::vector<std::unique_ptr<Column>> columns_;
    std::vector<std::unique_ptr<Page>> pages_;
    std::size_t columns_used_ = 0;
    std::size_t pages_used_ = 0;
    BucketQueue<std::uint32_t> queue_;

    // Of the search that is running:
    const Judge* judge_ = nullptr;
    const PathRequest* request_ = nullptr;
    const Kit* kit_ = nullptr;
    std::array<std::array<int, 8>, most_layers> step_costs_{};
    std::array<int, 3> bend_costs_{};
    int least_turn_ = 1;  ///< in eighths
    LayerSet wire_layers_ = 0;
    LayerSet pour_layers_ = 0;
    std::uint32_t owner_ = 0;
    std::array<std::uint32_t, 2> kin_{};  ///< the codes of its partner, and of the two together
    std::uint32_t tag_ = 0;
    bool is_wary_ = false;                                 ///< copper of its own family may be in its way
    std::vector<std::uint8_t> via_sizes_;                  ///< that it may use
    int via_reach_ = 0;                                    ///< in steps, within which two of its vias may clash
    std::vector<std::pair<Node, std::uint32_t>> targets_;  ///< sorted
    struct Arrival {
        Node node;
        std::uint32_t target = 0;
        int cost = 0;
    };
    std::optional<Arrival> arrival_;
    int least_left_ = 0;  ///< the distance left from any node that has been expanded
};

}  // namespace weft::pcb
