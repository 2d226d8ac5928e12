#include "route/pcb/rows/single_rows.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "kernels/parallel.h"
#include "kernels/single_row.h"
#include "route/pcb/board_patterns.h"
#include "route/pcb/rows/pin_lines.h"

namespace weft::pcb {
namespace {

/// Unasked, the stage is for boards with this many connections, of which it draws this share. Elsewhere its wires
/// cost more vias than they spare.
constexpr std::int64_t least_connections = 64;
constexpr double least_share = 0.8;

/// A wire's stretch within one row or column.
struct Leg {
    GridPoint from;
    GridPoint to;
    int layer = any_layer;
    std::vector<Vec> steps{};  ///< every column and row of the lattice that it passes; none until it is routed

    int axis() const { return from[0] != to[0] ? 0 : 1; }
};

struct Link {
    std::uint32_t job = 0;
    std::array<const NetIslands::Terminal*, 2> ends{};
    std::vector<Leg> legs{};
};

/// The pins and vias in a row or column, by the lines that cross it there, and the legs along it.
struct Line {
    std::set<int> stops;
    std::vector<Leg*> legs;
};

Vec turned(Vec steps, int axis) { return axis == 0 ? steps : Vec{steps.y, steps.x}; }

void walk_to(Vec corner, std::vector<Vec>& steps) {
    while (steps.back() != corner) steps.push_back(steps.back() + heading_of(corner - steps.back()));
}

/// Goes on to the next stop along x, and changes track half-way. Wires that change together are staggered, as
/// diagonals one above another would be too near.
void change_track(Vec next, Nanometres centre_line, std::vector<Vec>& steps) {
    const Vec last = steps.back();
    const Nanometres rise = next.y > last.y ? 1 : -1;
    const Nanometres most = (next.x - last.x) / 4;
    const Nanometres slant = std::min(std::abs(next.y - last.y) / 2, most);
    const Nanometres middle =
        (last.x + next.x) / 2 + std::clamp(-rise * (last.y + next.y - 2 * centre_line) / 4, -most / 2, most / 2);
    for (const Vec corner : {Vec{middle - slant, last.y}, Vec{middle, next.y - rise * slant}, next})
        walk_to(corner, steps);
}

class RowRouter {
public:
    explicit RowRouter(const Terrain& terrain) : terrain_(terrain), grid_(terrain.board, terrain.lattice) {
        std::size_t count = 0;
        for (int layer = 0; layer < std::ssize(terrain.board.layers); ++layer)
            if (!terrain.board.layers[layer].power) layers_[count++ % 2].push_back(layer);
        for (const int axis : {0, 1}) lines_[axis].resize(grid_.size()[1 - axis]);
    }

    /// The wires with their jobs, or none if they are fewer than `least`, which is above 0.
    std::vector<std::pair<std::uint32_t, SharedBranch>> run(std::size_t least) {
        list_links();
        if (links_.size() < least) return {};
        assign();
        for (const int axis : {0, 1})
            for_each_index(lines_[axis].size(), 1, [&](std::size_t line) {
                for (const int layer : layers_[axis]) route_line(axis, static_cast<int>(line), layer);
            });
        std::vector<std::pair<std::uint32_t, SharedBranch>> branches;
        for (const Link& link : links_)
            if (SharedBranch branch = branch_of(link)) branches.emplace_back(link.job, std::move(branch));
        if (branches.size() < least) return {};
        return branches;
    }

private:
    void list_links() {
        for (std::uint32_t job = 0; job < terrain_.nets.size(); ++job) {
            const NetIslands& net = terrain_.nets[job];
            if (!takes_patterns(terrain_.board, net)) continue;
            for (const TreeEdge edge : shortest_links(net)) {
                const Link link{job, {&net.terminals[edge.a], &net.terminals[edge.b]}};
                const auto from = grid_.point_at(link.ends[0]->shape.at), to = grid_.point_at(link.ends[1]->shape.at);
                if (!from || !to || from == to) continue;
                links_.push_back(link);
                ends_.push_back({*from, *to});
            }
        }
    }

    void add_stop(GridPoint at) {
        for (const int axis : {0, 1}) lines_[axis][at[1 - axis]].stops.insert(at[axis]);
    }

    Node node_at(Vec steps, int plane) const {
        return plane * terrain_.lattice.spots() +
               terrain_.lattice.spot(static_cast<int>(steps.x), static_cast<int>(steps.y));
    }

    ViaGrid via_grid() const {
        ViaGrid vias{grid_.size(), {}, {}};
        const NetId net = terrain_.nets[links_[0].job].net;
        const ClassMap& map = terrain_.map_of(net);
        for (std::int32_t row = 0; row < vias.size[1]; ++row)
            for (std::int32_t column = 0; column < vias.size[0]; ++column)
                vias.is_free.push_back(map.planes() > map.layers() && !lines_[0][row].stops.contains(column) &&
                                       map.is_open_to(node_at(grid_.steps_of({column, row}), map.layers()), net));
        for (const int axis : {0, 1})
            for (int line = 0; line < vias.size[1 - axis]; ++line) {
                const auto [below, above] = grid_.streets(1 - axis, line);
                vias.capacity[axis].push_back(std::max(1, below + above) * static_cast<int>(layers_[axis].size()));
            }
        return vias;
    }

    void assign() {
        for (const Pad& pad : terrain_.board.pads)
            if (const auto at = grid_.point_at(pad.at)) add_stop(*at);
        const std::vector<std::vector<GridPoint>> ways = assign_vias(via_grid(), ends_);
        for (std::size_t k = 0; k < links_.size(); ++k) {
            for (const GridPoint corner : ways[k]) add_stop(corner);
            for (std::size_t end = 1; end < ways[k].size(); ++end)
                links_[k].legs.push_back({ways[k][end - 1], ways[k][end]});
            for (Leg& leg : links_[k].legs) lines_[leg.axis()][leg.from[1 - leg.axis()]].legs.push_back(&leg);
        }
    }

    /// Takes the legs that it routes off the line's list.
    void route_line(int axis, int number, int layer) {
        Line& line = lines_[axis][number];
        if (line.legs.empty()) return;
        const std::vector<int> stops(line.stops.begin(), line.stops.end());
        const auto [below, above] = grid_.streets(1 - axis, number);
        Row row{below, above, {}};
        for (std::size_t k = 1; k < stops.size(); ++k)
            row.passes.push_back(grid_.tracks_between(axis, stops[k - 1], stops[k]));
        const auto node = [&](GridPoint at) {
            return static_cast<std::uint32_t>(std::ranges::lower_bound(stops, at[axis]) - stops.begin());
        };
        std::vector<RowSpan> spans;
        spans.reserve(line.legs.size());
        for (const Leg* leg : line.legs)
            spans.push_back({node(std::min(leg->from, leg->to)), node(std::max(leg->from, leg->to))});

        const std::vector<std::vector<int>> tracks = route_single_row(row, spans);
        const int centre = grid_.place(1 - axis, number);
        for (std::size_t k = 0; k < spans.size(); ++k) {
            if (tracks[k].empty()) continue;
            Leg& leg = *line.legs[k];
            leg.layer = layer;
            leg.steps = {{grid_.place(axis, stops[spans[k].from]), centre}};
            for (std::size_t stop = 1; stop < tracks[k].size(); ++stop)
                change_track({grid_.place(axis, stops[spans[k].from + stop]), centre + grid_.offset(tracks[k][stop])},
                             centre, leg.steps);
            for (Vec& step : leg.steps) step = turned(step, axis);
            if (leg.to < leg.from) std::ranges::reverse(leg.steps);
        }
        std::erase_if(line.legs, [](const Leg* leg) { return !leg->steps.empty(); });
    }

    /// Empty if a leg is missing, or the net may not go there.
    std::vector<Node> nodes_of(const Link& link, NetId net) const {
        const ClassMap& map = terrain_.map_of(net);
        const int via_plane = map.layers();
        std::vector<Node> nodes;
        for (const Leg& leg : link.legs) {
            if (leg.steps.empty() || !has_layer(terrain_.board.nets[index(net)].wire_layers, leg.layer)) return {};
            if (link.legs.size() > 1 && (map.planes() == via_plane || !has_layer(map.via(via_plane).lands, leg.layer)))
                return {};
            if (!nodes.empty()) nodes.push_back(node_at(leg.steps[0], via_plane));
            for (const Vec step : leg.steps) {
                if (step.x < 0 || step.y < 0 || terrain_.lattice.steps_of(node_at(step, 0)) != step) return {};
                nodes.push_back(node_at(step, leg.layer));
            }
        }
        if (!std::ranges::all_of(nodes, [&](Node node) { return map.is_open_to(node, net); })) return {};
        return nodes;
    }

    SharedBranch branch_of(const Link& link) const {
        const NetIslands& net = terrain_.nets[link.job];
        std::vector<Node> nodes = nodes_of(link, net.net);
        if (nodes.empty()) return nullptr;
        std::array<Branch::End, 2> ends;
        for (const int side : {0, 1}) {
            const std::vector<Access>& accesses = link.ends[side]->accesses;
            const auto access = std::ranges::find(accesses, side == 0 ? nodes.front() : nodes.back(), &Access::node);
            if (access == accesses.end()) return nullptr;
            ends[side] = {link.ends[side]->island, &*access};
        }
        SharedBranch branch = BranchMaker(terrain_, net).make(ends, std::move(nodes));
        const auto is_allowed = [&](const Stroke& stroke) { return terrain_.obstacles.allows(stroke); };
        return std::ranges::all_of(branch->strokes, is_allowed) ? branch : nullptr;
    }

    const Terrain& terrain_;
    PinLines grid_;
    std::array<std::vector<int>, 2> layers_;  ///< for rows, and for columns
    std::array<std::vector<Line>, 2> lines_;  ///< likewise
    std::vector<Link> links_;
    std::vector<std::array<GridPoint, 2>> ends_;  ///< of each link
};

}  // namespace

Yield route_single_rows(BoardFabric& fabric, const RouteOptions& options) {
    std::size_t least = 1;
    if (std::ranges::count(options.with, "single-row") + std::ranges::count(options.only, "single-row") == 0) {
        const std::int64_t open = fabric.open_count();
        if (open < least_connections || std::ranges::count(fabric.terrain().board.layers, false, &Layer::power) != 2)
            return {0, "wires"};
        least = static_cast<std::size_t>(std::ceil(least_share * static_cast<double>(open)));
    }
    auto branches = RowRouter(fabric.terrain()).run(least);
    if (!branches.empty()) fabric.forbid_sharing();
    std::int64_t placed = 0;
    for (auto& [job, branch] : branches) placed += add_branch(fabric, job, std::move(branch)) ? 1 : 0;
    return {placed, "wires"};
}

}  // namespace weft::pcb
