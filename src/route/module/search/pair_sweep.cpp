#include "route/module/search/pair_sweep.h"

#include <algorithm>

namespace weft {
namespace {

constexpr Cost cell_cost = 2;

/// Fills the first `rows` rows of `costs` from the bits of the plane, starting at `corner`.
void expand(const BitPlane& plane, int first_row, int rows, int first_bit, Cost clear, CostMatrix costs) {
    for (int row = 0; row < rows; ++row)
        lanes::expand_bits(&plane.row(first_row + row).word(0), first_bit, costs.columns, clear, costs.row(row));
}

void overlay(SweepSearch& sweeps, const PairPlanes& planes, const Path& path, Cost cell, Cost site) {
    for (const Run& run : path)
        for (int along = run.first_cell(); run.uses_channel() && along <= run.last_cell(); ++along)
            if (Cost* cost = sweeps.cell(run.layer, run.channel, along)) *cost = cell;
    for_each_via(path, [&](Spot spot, int, int) { *sweeps.site(planes.layer(0), spot) = site; });
}

/// Where a terminal's gap is not free, a run can only leave forwards if it can be squared.
void add_ports(SweepSearch& sweeps, const PairPlanes& planes, const Terminal& terminal, std::vector<Port>& ports) {
    for (int axis = 0; axis < 2; ++axis) {
        if (!terminal.usable[axis]) continue;
        ports.push_back({terminal.spot, planes.layer(axis), 0});
        if (terminal.gap_free[axis]) continue;
        const int along = terminal.spot.along(axis);
        const int row = terminal.spot.across(axis);
        for (int channel = std::max(0, row - 1); channel <= row && along > 0; ++channel)
            if (Cost* cost = sweeps.cell(planes.layer(axis), channel, along);
                cost != nullptr && planes.cells[axis].row(channel).test(along - 1))
                *cost = no_way;
        if (Cost* linked = sweeps.site(planes.layer(0), Spot::at(axis, along + 1, row))) *linked = no_way;
    }
}

}  // namespace

Path sweep_pair(SweepSearch& sweeps, const PairPlanes& planes, const WaveRequest& request, int most_rounds) {
    const SpotBox box = SweepSearch::fitted(planes.grid, request.window);
    sweeps.open(planes.grid, box, planes.layer(0), 2);
    for (int axis = 0; axis < 2; ++axis) {
        const int rows = box.high.across(axis) - box.low.across(axis) + 1;
        expand(planes.cells[axis], box.low.across(axis), rows, box.low.along(axis), cell_cost, sweeps.spare(axis));
        lanes::transpose(sweeps.spare(axis), sweeps.cells(planes.layer(axis)));
    }
    // A via takes its site on both layers, so the upper one can carry its whole cost.
    const auto via_cost = static_cast<Cost>(request.via_cost);
    expand(planes.sites[1], box.low.i, box.high.i - box.low.i + 1, box.low.j, via_cost, sweeps.sites(planes.layer(0)));
    std::fill_n(sweeps.sites(planes.layer(1)).costs, sweeps.sites(planes.layer(1)).size(), 0);
    if (request.released != nullptr) overlay(sweeps, planes, *request.released, cell_cost, via_cost);
    if (request.taken != nullptr) overlay(sweeps, planes, *request.taken, no_way, no_way);

    SweepRequest sweep;
    add_ports(sweeps, planes, request.from, sweep.starts);
    add_ports(sweeps, planes, request.to, sweep.goals);
    sweep.run_cost = 2;
    sweep.link_cost = 2;
    sweep.most_rounds = most_rounds;

    Path path = sweeps.find(sweep);
    if (sweeps.cost_found() > request.most_cost || overlaps_itself(path)) path.clear();
    return path;
}

}  // namespace weft
