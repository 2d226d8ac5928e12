#include "route/module/search/wave_search.h"

#include <algorithm>
#include <cstdlib>

namespace weft {

Path WaveSearch::find(const PairPlanes& planes, const WaveRequest& request) {
    planes_ = &planes;
    request_ = &request;
    gave_up_ = false;
    open_windows();
    if (request.released != nullptr) overlay(*request.released, false);
    if (request.taken != nullptr) overlay(*request.taken, true);

    nodes_.clear();
    queue_.clear();
    for (int axis = 0; axis < 2; ++axis)
        if (request.from.usable[axis]) push_node({request.from.spot, 0, -1, no_channel, axis});
    while (!queue_.empty()) {
        if (static_cast<int>(nodes_.size()) > request.most_vias_tried) {
            gave_up_ = true;
            break;
        }
        const Item item = queue_.pop();
        if (item.kind == Kind::towards || item.kind == Kind::away) {
            take_exits(item);
        } else if (const Node node = nodes_[item.node]; item.kind == Kind::goal) {
            if (Path path = trace(item.node, request.to.spot, item.channel); !overlaps_itself(path)) return path;
        } else if (request.escape_from && node.parent >= 0 && !request.escape_from->holds(node.spot)) {
            if (Path path = trace(node.parent, node.spot, node.channel); !overlaps_itself(path)) return path;
        } else {
            expand(item.node, item.kind == Kind::wrong_side);
        }
    }
    return {};
}

void WaveSearch::open_windows() {
    const SpotBox& box = request_->window;
    for (int axis = 0; axis < 2; ++axis) {
        // The channels just outside the outer rows belong to the window, and so does the cell that a square run adds.
        const int first_row = std::max(0, box.low.across(axis) - 1);
        const int last_row = box.high.across(axis);
        const int first = std::max(0, box.low.along(axis) - 1);
        const int last = box.high.along(axis);
        last_channel_[axis] = std::min(last_row, planes_->grid.channels(axis) - 1);
        sites_[axis].open(planes_->sites[axis], first_row, last_row, first, last);
        for (BitWindow& cells : cells_[axis]) cells.open(planes_->cells[axis], first_row, last_row, first, last);
    }
}

void WaveSearch::overlay(const Path& path, bool taken) {
    for (const Run& run : path)
        if (run.uses_channel())
            for (BitWindow& cells : cells_[run.axis()])
                cells.row(run.channel).fill(run.first_cell(), run.last_cell(), taken);
    for_each_via(path, [&](Spot spot, int, int) {
        sites_[0].row(spot.j).fill(spot.i, spot.i, taken);
        sites_[1].row(spot.i).fill(spot.j, spot.j, taken);
    });
}

void WaveSearch::push(int cost, int to_go, const Item& item) {
    if (cost + to_go <= request_->most_cost) queue_.push(cost + to_go + to_go * request_->greed / 8, item);
}

void WaveSearch::push_node(const Node& node) {
    push(node.cost, future_cost(node.spot, node.axis), {static_cast<int>(nodes_.size()), 0, 0, 0, Kind::node});
    nodes_.push_back(node);
}

int WaveSearch::future_cost(Spot spot, int axis) const {
    const Spot goal = request_->to.spot;
    const int aside = std::abs(spot.across(axis) - goal.across(axis));
    const int straight = distance(spot, goal);
    if (aside > 1) return straight + request_->via_cost;
    return aside == 0 && straight > 2 ? straight + 2 : straight;  // into the channel and back
}

/// Queues the two sites beside a run at `along`, by the better one's cost.
void WaveSearch::push_exit(int number, int channel, int along, int step, Kind kind) {
    const Node& node = nodes_[number];
    const Spot goal = request_->to.spot;
    const Spot exit = Spot::at(node.axis, along, goal.across(node.axis) > channel ? channel + 1 : channel);
    // Less than `future_cost` in line with the goal, so that the keys along a run never fall.
    const int to_go = distance(exit, goal) + (std::abs(along - goal.along(node.axis)) > 1 ? request_->via_cost : 0);
    push(node.cost + 2 * std::abs(along - node.spot.along(node.axis)) + 2 + request_->via_cost, to_go,
         {number, static_cast<std::int16_t>(channel), static_cast<std::int16_t>(along), static_cast<std::int8_t>(step),
          kind});
}

void WaveSearch::expand(int number, bool wrong_side) {
    const Node node = nodes_[number];
    const int along = node.spot.along(node.axis);
    const int row = node.spot.across(node.axis);
    const int ahead = request_->to.spot.along(node.axis) - along;
    const int aside = request_->to.spot.across(node.axis) - row;
    if (!wrong_side && aside != 0)
        push(node.cost + 2, future_cost(node.spot, node.axis), {number, 0, 0, 0, Kind::wrong_side});
    for (const int step : {-1, 1}) {
        if (!wrong_side && (node.parent >= 0 || may_attach(request_->from, node.axis, no_channel, step)))
            try_link(number, step);
        for (int channel = std::max(0, row - 1); channel <= std::min(row, last_channel_[node.axis]); ++channel) {
            if ((channel == row ? aside < 0 : aside > 0) != wrong_side) continue;
            if (node.parent < 0 && !may_attach(request_->from, node.axis, channel, step)) continue;
            if (ahead * step > 0) {
                run_towards(number, channel, step);
            } else {
                run_away(number, channel, along, step);
            }
        }
    }
}

/// Whether a run may leave the terminal in direction `step`.
bool WaveSearch::may_attach(const Terminal& terminal, int axis, int channel, int step) const {
    if (!terminal.usable[axis]) return false;
    if (step < 0 || terminal.gap_free[axis]) return true;
    const int behind = terminal.spot.along(axis) - 1;
    return channel != no_channel && (behind < 0 || !planes_->cells[axis].row(channel).test(behind));
}

void WaveSearch::try_link(int number, int step) {
    const Node& node = nodes_[number];
    const Spot next = Spot::at(node.axis, node.spot.along(node.axis) + step, node.spot.across(node.axis));
    if (next == request_->to.spot) {
        if (may_attach(request_->to, node.axis, no_channel, -step))
            push(node.cost + 2, 0, {number, no_channel, 0, 0, Kind::goal});
    } else if (request_->window.holds(next)) {
        add_via(number, next, no_channel, 2);
    }
}

void WaveSearch::run_towards(int number, int channel, int step) {
    const Node& node = nodes_[number];
    const int start = node.spot.along(node.axis);
    const Spot goal = request_->to.spot;
    const int end = reach(node.axis, channel, start, step, goal.along(node.axis));
    if (end == start) return;
    mark_visited(node.axis, channel, start, end, step);
    if (end == goal.along(node.axis)) {
        const int beside = goal.across(node.axis) - channel;
        if ((beside == 0 || beside == 1) && may_attach(request_->to, node.axis, channel, -step))
            push(node.cost + 2 * std::abs(end - start) + 2, 0,
                 {number, static_cast<std::int16_t>(channel), 0, 0, Kind::goal});
        run_away(number, channel, end, step);
    }
    push_towards(number, channel, end, step);
}

/// Queues the sites of a run from `along` back to its start: those nearest to the goal come first.
void WaveSearch::push_towards(int number, int channel, int along, int step) {
    const Node& node = nodes_[number];
    const int start = node.spot.along(node.axis);
    const int exit = next_exit(node.axis, channel, along, start + step, -step);
    if (exit == start) return;
    push_exit(number, channel, exit, step, Kind::towards);
}

/// Extends a run from `along` to its next free site. It goes no further yet, as a cheaper run may get there first.
void WaveSearch::run_away(int number, int channel, int along, int step) {
    const Node& node = nodes_[number];
    const int edge = (step > 0 ? request_->window.high : request_->window.low).along(node.axis);
    const int end = reach(node.axis, channel, along, step, edge);
    const int exit = next_exit(node.axis, channel, along + step, end, step);
    if (exit == end + step) return;
    mark_visited(node.axis, channel, along, exit, step);
    push_exit(number, channel, exit, step, Kind::away);
}

void WaveSearch::take_exits(const Item& item) {
    if (item.kind == Kind::towards) {
        push_towards(item.node, item.channel, item.along - item.step, item.step);
    } else {
        run_away(item.node, item.channel, item.along, item.step);
    }
    const int axis = nodes_[item.node].axis;
    const int length = 2 * std::abs(item.along - nodes_[item.node].spot.along(axis)) + 2;
    for (int row = item.channel; row <= item.channel + 1; ++row)
        if (const Spot spot = Spot::at(axis, item.along, row); request_->window.holds(spot))
            add_via(item.node, spot, item.channel, length);
}

void WaveSearch::add_via(int parent, Spot spot, int channel, int run_length) {
    const int axis = nodes_[parent].axis;
    const BitRow row = sites_[axis].row(spot.across(axis));
    if (row.test(spot.along(axis))) return;
    // Reached on the other layer too: the path must not come back to a via of its own. A longer loop than this is
    // left to the test of the whole path, or a chain of thousands of vias would take quadratic time.
    constexpr int longest_loop = 64;
    if (sites_[1 - axis].row(spot.along(axis)).test(spot.across(axis)))
        for (int before = parent, left = longest_loop; before >= 0 && left-- > 0; before = nodes_[before].parent)
            if (nodes_[before].spot == spot) return;
    row.set(spot.along(axis));

    const bool shunned = request_->shunned != nullptr && request_->shunned->row(spot.j).test(spot.i);
    const int cost = nodes_[parent].cost + run_length + request_->via_cost + (shunned ? 1 : 0);
    push_node({spot, cost, parent, channel, 1 - axis});
}

/// The furthest site, up to `limit`, to which unvisited free cells lead from `along`.
int WaveSearch::reach(int axis, int channel, int along, int step, int limit) {
    const BitRow cells = cells_[axis][step > 0 ? 1 : 0].row(channel);
    return step > 0 ? cells.next_set(along, limit - 1) : cells.previous_set(along - 1, limit) + 1;
}

/// The first place from `first` to `last` with an unvisited free site beside the channel, or last + step.
int WaveSearch::next_exit(int axis, int channel, int first, int last, int step) {
    if ((last - first) * step < 0) return last + step;
    const BitRow below = sites_[axis].row(std::max(channel, request_->window.low.across(axis)));
    const BitRow above = sites_[axis].row(std::min(channel + 1, request_->window.high.across(axis)));
    return step > 0 ? below.next_clear_in_either(above, first, last)
                    : below.previous_clear_in_either(above, first, last);
}

void WaveSearch::mark_visited(int axis, int channel, int along, int end, int step) {
    cells_[axis][step > 0 ? 1 : 0].row(channel).fill(std::min(along, end), std::max(along, end) - 1, true);
}

Path WaveSearch::trace(int number, Spot end, int channel) const {
    std::size_t runs = 0;
    for (int before = number; before >= 0; before = nodes_[before].parent) ++runs;
    Path path(runs);
    for (; number >= 0; number = nodes_[number].parent) {
        const Node& node = nodes_[number];
        const int layer = planes_->layer(node.axis);
        path[--runs] =
            channel == no_channel ? Run::link(node.spot, end, layer) : Run::in_channel(node.spot, end, layer, channel);
        end = node.spot;
        channel = node.channel;
    }
    return path;
}

}  // namespace weft
