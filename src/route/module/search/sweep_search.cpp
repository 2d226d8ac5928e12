#include "route/module/search/sweep_search.h"

#include <algorithm>
#include <limits>
#include <new>
#include <stdexcept>
#include <utility>

namespace weft {
namespace {

/// One lane more than the sites keeps neighbouring rows apart. Larger windows are rounded to the widest vectors.
int padded(int sites) {
    const int group = sites < 3 * lane_group ? lane_group : 2 * lane_group;
    return (sites / group + 1) * group;
}

void close_beyond(CostMatrix matrix, int rows, int columns) {
    for (int row = 0; row < rows; ++row)
        for (std::size_t column = columns; column < matrix.columns; ++column) matrix.row(row)[column] = no_way;
    std::fill(matrix.row(rows), matrix.costs + matrix.size(), no_way);
}

}  // namespace

SpotBox SweepSearch::fitted(const SiteGrid& grid, SpotBox wanted) {
    const auto fit = [&](int axis, std::int32_t& low, std::int32_t& high) {
        const int sites = std::min(grid.sites(axis), padded(high - low + 1) - 1);
        low = std::clamp(low - (sites - (high - low + 1)) / 2, 0, grid.sites(axis) - sites);
        high = low + sites - 1;
    };
    fit(0, wanted.low.i, wanted.high.i);
    fit(1, wanted.low.j, wanted.high.j);
    return wanted;
}

CostMatrix SweepSearch::matrix(Cost* costs, int axis) const {
    return {costs, static_cast<std::size_t>(padded_[axis]), static_cast<std::size_t>(padded_[1 - axis])};
}

void SweepSearch::open(const SiteGrid& grid, SpotBox window, int top, int layers) {
    window_ = window;
    top_ = top;
    for (int axis = 0; axis < 2; ++axis) {
        padded_[axis] = padded(extent(axis));
        channels_[axis] = std::min(extent(1 - axis), grid.channels(axis) - window.low.across(axis));
    }
    const std::size_t guard = (std::max(padded_[0], padded_[1]) / lane_group + 1) / 2 * 2 * lane_group;
    const std::size_t slot = static_cast<std::size_t>(padded_[0]) * padded_[1] + 2 * guard + 2 * lane_group;
    if (const std::size_t needed = slot * (4 * layers + 3); needed > capacity_) {
        capacity_ = needed + needed / 2;
        memory_ = hwy::AllocateAligned<Cost>(capacity_);
        if (!memory_) throw std::bad_alloc();
    }
    Cost* next = memory_.get() + guard;
    const auto take = [&] { return std::exchange(next, next + slot); };
    spare_ = take();
    scratch_ = take();
    odd_leave_ = matrix(take(), 1);
    layers_.resize(layers);
    for (int z = 0; z < layers; ++z)
        layers_[z] = {matrix(take(), z & 1), matrix(take(), 0), matrix(take(), 0), matrix(take(), 0)};
}

Cost* SweepSearch::cell(int layer, int channel, int along) const {
    const Spot spot = Spot::at(layer & 1, along, channel);
    return window_.holds(spot) ? &cells(layer).row(local(spot).along(layer & 1))[local(spot).across(layer & 1)]
                               : nullptr;
}

Cost* SweepSearch::site(int layer, Spot spot) const {
    return window_.holds(spot) ? &sites(layer).row(local(spot).i)[local(spot).j] : nullptr;
}

void SweepSearch::seal(const SweepRequest& request) {
    const auto close_with_guards = [](CostMatrix matrix) {
        std::fill_n(matrix.row(-1), matrix.size() + 2 * matrix.columns, no_way);
    };
    close_with_guards(odd_leave_);
    arrive_by_layer_.clear();
    sites_by_layer_.clear();
    leave_by_layer_.clear();
    for (std::size_t z = 0; z < layers_.size(); ++z) {
        const Layer& layer = layers_[z];
        const int axis = static_cast<int>(z & 1U);
        close_beyond(layer.cells, extent(axis) - 1, channels_[axis]);
        close_beyond(layer.sites, extent(0), extent(1));
        close_with_guards(axis == 0 ? layer.leave : layer.arrive);
        for (const auto* ports : {&request.starts, &request.goals})
            for (const Port& port : *ports) at(layer.sites, local(port.spot)) = no_way;
        arrive_by_layer_.push_back(layer.arrive.costs);
        sites_by_layer_.push_back(layer.sites.costs);
        leave_by_layer_.push_back(layer.leave.costs);
    }
}

std::uint32_t SweepSearch::relax_vias(int axis) {
    return lanes::sweep_vias(arrive_by_layer_.data(), sites_by_layer_.data(), leave_by_layer_.data(),
                             static_cast<int>(layers_.size()), axis, layers_[0].sites.size());
}

void SweepSearch::relax_runs(int axis, const SweepRequest& request) {
    for (const Port& start : request.starts)
        if ((start.layer & 1) == axis) at(layers_[start.layer - top_].leave, local(start.spot)) = start.cost;
    for (std::size_t z = axis; z < layers_.size(); z += 2) {
        const Layer& layer = layers_[z];
        const CostMatrix scratch = matrix(scratch_, axis);
        if (axis == 0) {
            lanes::sweep_runs(layer.leave, layer.cells, request.run_cost, request.link_cost, scratch, layer.arrive);
        } else {
            lanes::transpose(layer.leave, odd_leave_);
            lanes::sweep_runs(odd_leave_, layer.cells, request.run_cost, request.link_cost, scratch, spare(0));
            lanes::transpose(spare(0), layer.arrive);
        }
    }
}

Path SweepSearch::find(const SweepRequest& request) {
    seal(request);
    const Port* best = nullptr;
    cost_found_ = no_way;
    std::uint32_t checksum = 0;
    for (int round = 1, last_gain = 0; round <= request.most_rounds; ++round) {
        const std::uint32_t even = round == 1 ? 0 : relax_vias(0);
        relax_runs(0, request);
        const std::uint32_t both = even << 16U | relax_vias(1);
        relax_runs(1, request);
        for (const Port& goal : request.goals) {
            if (const int cost = at(layers_[goal.layer - top_].arrive, local(goal.spot)) + goal.cost;
                cost < cost_found_) {
                cost_found_ = static_cast<Cost>(cost);
                best = &goal;
                last_gain = round;
            }
        }
        const bool settled = std::exchange(checksum, both) == both;
        if (settled || (best != nullptr && round >= request.least_rounds && round - last_gain >= request.patience))
            break;
    }
    return best == nullptr ? Path{} : trace(request, *best);
}

/// The run that gave `end` its cost on layer `z`, in the window's own coordinates.
Run SweepSearch::trace_run(const SweepRequest& request, Spot end, int z) const {
    const Layer& layer = layers_[z];
    const int axis = z & 1;
    const int along = end.along(axis);
    const int row = end.across(axis);
    const int wanted = at(layer.arrive, end);
    const auto inside = [&](int place) { return 0 <= place && place < extent(axis); };
    for (const int step : {-1, 1}) {
        const Spot start = Spot::at(axis, along + step, row);
        if (inside(along + step) && at(layer.leave, start) + request.link_cost == wanted)
            return Run::link(start, end, z);
    }
    for (int channel = std::max(0, row - 1); channel <= row; ++channel) {
        for (const int step : {-1, 1}) {
            int cost = request.run_cost;
            for (int place = along + step; inside(place) && cost < wanted; place += step) {
                cost += layer.cells.row(step < 0 ? place : place - 1)[channel];
                for (const Spot start : {Spot::at(axis, place, channel), Spot::at(axis, place, channel + 1)})
                    if (at(layer.leave, start) + cost == wanted) return Run::in_channel(start, end, z, channel);
            }
        }
    }
    throw std::logic_error("a sweep's cost has no run behind it");
}

/// The layer from which vias lead most cheaply to layer `z`.
int SweepSearch::trace_via(Spot spot, int z) const {
    int best = z;
    int best_cost = no_way;
    for (const int step : {-1, 1}) {
        int sites = 0;
        for (int other = z + step; 0 <= other && other < static_cast<int>(layers_.size()); other += step) {
            sites += at(layers_[other].sites, spot);
            if (const int cost = sites + at(layers_[other].arrive, spot); cost < best_cost) {
                best_cost = cost;
                best = other;
            }
        }
    }
    return best;
}

Path SweepSearch::trace(const SweepRequest& request, const Port& goal) const {
    const auto global = [&](Spot spot) { return Spot{spot.i + window_.low.i, spot.j + window_.low.j}; };
    Path path;
    path.reserve(16);
    Spot spot = local(goal.spot);
    for (int z = goal.layer - top_;; z = trace_via(spot, z)) {
        Run run = trace_run(request, spot, z);
        spot = run.from;
        run.from = global(run.from);
        run.to = global(run.to);
        run.layer = static_cast<std::int16_t>(run.layer + top_);
        if (run.uses_channel()) run.channel += window_.low.across(run.axis());
        path.push_back(run);
        if (at(layers_[z].sites, spot) == no_way) break;  // no via can stand here, so it is a start
    }
    std::reverse(path.begin(), path.end());
    return path;
}

}  // namespace weft
