#include "route/board/rows/single_rows.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "kernels/graphs/single_row.h"
#include "kernels/graphs/spanning_tree.h"
#include "kernels/threads/parallel.h"
#include "route/board/rows/pin_lines.h"
#include "route/board/search/turn.h"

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
    JobId job = 0;
    std::array<Anchor, 2> ends{};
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
    explicit RowRouter(const BoardState& state) : state_(state), grid_(state.board(), state.lattice()) {
        std::size_t count = 0;
        for_each_layer(state.board().all_layers() & ~state.stackup.planes(),
                       [&](int layer) { layers_[count++ % 2].push_back(layer); });
        for (const int axis : {0, 1}) lines_[axis].resize(grid_.size()[1 - axis]);
    }

    /// The wires with their jobs, or none if they are fewer than `least`, which is above 0.
    std::vector<std::pair<JobId, Tree>> run(std::size_t least) {
        list_links();
        if (links_.size() < least) return {};
        assign();
        for (const int axis : {0, 1})
            for_each_index(lines_[axis].size(), 1, [&](std::size_t line) {
                for (const int layer : layers_[axis]) route_line(axis, static_cast<int>(line), layer);
            });
        std::vector<std::pair<JobId, Tree>> branches;
        for (const Link& link : links_)
            if (std::optional<Tree> branch = branch_of(link)) branches.emplace_back(link.job, std::move(*branch));
        if (branches.size() < least) return {};
        return branches;
    }

private:
    void list_links() {
        constexpr int any_degree = 16;
        for (JobId job = 0; job < state_.job_count(); ++job) {
            const Task& task = *state_.job(job).task;
            const auto is_poured = [](const Island& island) { return !island.pours.empty(); };
            if (state_.job(job).kind != Job::Kind::wires || task.most_length > 0 || !task.chain_pads.empty() ||
                task.anchors.size() != task.islands.size() || std::ranges::any_of(task.islands, is_poured))
                continue;
            std::vector<PlanePoint> points;
            for (const Anchor& anchor : task.anchors)
                points.push_back(
                    {state_.lattice().node_near(anchor.at, 0).x, state_.lattice().node_near(anchor.at, 0).y});
            for (const TreeEdge edge : complete_tree(points, {}, any_degree)) {
                const Link link{job, {task.anchors[edge.a], task.anchors[edge.b]}};
                const auto from = grid_.point_at(link.ends[0].at), to = grid_.point_at(link.ends[1].at);
                if (!from || !to || from == to) continue;
                links_.push_back(link);
                ends_.push_back({*from, *to});
            }
        }
    }

    void add_stop(GridPoint at) {
        for (const int axis : {0, 1}) lines_[axis][at[1 - axis]].stops.insert(at[axis]);
    }

    static Node node_at(Vec steps, int layer) { return {static_cast<int>(steps.x), static_cast<int>(steps.y), layer}; }

    ViaGrid via_grid() const {
        ViaGrid vias{grid_.size(), {}, {}};
        const Judge judge{state_, *state_.job(links_[0].job).task};
        const std::vector<Kit::Via>& kinds = judge.task.kit->vias;
        for (std::int32_t row = 0; row < vias.size[1]; ++row)
            for (std::int32_t column = 0; column < vias.size[0]; ++column)
                vias.is_free.push_back(
                    !kinds.empty() && !lines_[0][row].stops.contains(column) &&
                    judge.allows(judge.via(kinds[0], state_.lattice().plain_place(grid_.steps_of({column, row})))));
        for (const int axis : {0, 1})
            for (int line = 0; line < vias.size[1 - axis]; ++line) {
                const auto [below, above] = grid_.streets(1 - axis, line);
                vias.capacity[axis].push_back(std::max(1, below + above) * static_cast<int>(layers_[axis].size()));
            }
        return vias;
    }

    void assign() {
        for (const Pad& pad : state_.board().pads)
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

    /// Nothing if a leg is missing, or the net may not go there.
    std::optional<Tree> branch_of(const Link& link) const {
        Tree branch{state_.job(link.job).task};
        const Task& task = *branch.task;
        std::vector<Node> nodes;
        for (const Leg& leg : link.legs) {
            if (leg.steps.empty() || !has_layer(state_.stackup.layers_for(task.net), leg.layer)) return std::nullopt;
            if (link.legs.size() > 1 &&
                (task.kit->vias.empty() || !has_layer(task.kit->vias[0].like.layers, leg.layer)))
                return std::nullopt;
            for (const Vec step : leg.steps) {
                if (!state_.lattice().extent().meets({step, step})) return std::nullopt;
                if (nodes.empty() || nodes.back() != node_at(step, leg.layer))
                    nodes.push_back(node_at(step, leg.layer));
            }
        }
        if (nodes.empty()) return std::nullopt;
        for (std::size_t k = 1; k < nodes.size(); ++k) branch.edges.push_back({nodes[k - 1], nodes[k]});
        for (const int side : {0, 1}) {
            const std::vector<Access>& accesses = task.islands[link.ends[side].island].accesses;
            const auto access = std::ranges::find(accesses, side == 0 ? nodes.front() : nodes.back(), &Access::node);
            if (access == accesses.end()) return std::nullopt;
            branch.taps.push_back({link.ends[side].island, *access});
        }
        return branch;
    }

    const BoardState& state_;
    PinLines grid_;
    std::array<std::vector<int>, 2> layers_;  ///< for rows, and for columns
    std::array<std::vector<Line>, 2> lines_;  ///< likewise
    std::vector<Link> links_;
    std::vector<std::array<GridPoint, 2>> ends_;  ///< of each link
};

/// Unless it would overlap anything.
bool add_branch(BoardState& state, JobId job, Tree tree) {
    const std::shared_ptr<const Solution> last = state.job(job).solution;
    if (last) {
        const Tree& known = last->trees[0];
        tree.edges.insert(tree.edges.end(), known.edges.begin(), known.edges.end());
        tree.taps.insert(tree.taps.end(), known.taps.begin(), known.taps.end());
    }
    prune(tree);
    const int open = tree.open;
    state.solve(job, drawn(state, job, {.trees = {std::move(tree)}, .open = open}));
    if (clashing_strokes(state, job).empty()) return true;
    state.solve(job, last);
    return false;
}

}  // namespace

Yield route_single_rows(BoardState& state, const RouteOptions& options) {
    std::size_t least = 1;
    if (std::ranges::count(options.with, "single-row") + std::ranges::count(options.only, "single-row") == 0) {
        const std::int64_t open = state.open_count();
        if (open < least_connections || std::popcount(state.board().all_layers() & ~state.stackup.planes()) != 2)
            return {0, "wires"};
        least = static_cast<std::size_t>(std::ceil(least_share * static_cast<double>(open)));
    }
    std::int64_t placed = 0;
    for (auto& [job, tree] : RowRouter(state).run(least)) placed += add_branch(state, job, std::move(tree)) ? 1 : 0;
    return {placed, "wires"};
}

}  // namespace weft::pcb
