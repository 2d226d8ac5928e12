#pragma once

#include <hwy/aligned_allocator.h>

#include <array>
#include <cstddef>
#include <vector>

#include "kernels/arrays/lanes.h"
#include "route/module/state/path.h"

namespace weft {

/// A place where a path may start or end, and what it costs there.
struct Port {
    Spot spot;
    int layer = 0;
    Cost cost = 0;
};

struct SweepRequest {
    std::vector<Port> starts;
    std::vector<Port> goals;
    Cost run_cost = 0;  ///< for entering and leaving a channel
    Cost link_cost = 0;
    int least_rounds = 1;  ///< a round lets a path have two more runs
    int most_rounds = 1;
    int patience = 1;  ///< rounds without gain after which a path is taken
};

/// Cheapest paths under any prices, by relaxing a whole window of the stack in turns: along every channel of the even
/// layers, through the vias, along the odd layers, and so on. It has no queue and no branches and does sixteen
/// channels a step, so where a wave would flood its window this is many times quicker.
class SweepSearch {
public:
    /// The window that `open` makes of `wanted`: the vectors' padding is put to use.
    static SpotBox fitted(const SiteGrid& grid, SpotBox wanted);

    /// Starts a search on the layers from `top`, which is even. The caller then writes all costs in the window;
    /// what it writes past the window's edge, within the matrices, is ignored.
    void open(const SiteGrid& grid, SpotBox window, int top, int layers);
    const SpotBox& window() const { return window_; }

    /// A row for each step along the layer, and a column for each channel.
    CostMatrix cells(int layer) const { return layers_[layer - top_].cells; }
    /// A row for each column of sites.
    CostMatrix sites(int layer) const { return layers_[layer - top_].sites; }
    /// Room for the transpose of `cells` on a layer of this axis.
    CostMatrix spare(int axis) const { return matrix(spare_, 1 - axis); }

    /// These give nothing for a place outside the window.
    Cost* cell(int layer, int channel, int along) const;
    Cost* site(int layer, Spot spot) const;

    /// A cheap path from a start to a goal, or an empty one. Rarely it meets itself.
    Path find(const SweepRequest& request);
    Cost cost_found() const { return cost_found_; }

private:
    /// All but `cells` have a row for each column of sites, so that vias join like entries.
    struct Layer {
        CostMatrix cells;
        CostMatrix sites;
        CostMatrix leave;   ///< cost so far at each site, about to run
        CostMatrix arrive;  ///< cost so far at the end of a run, about to take a via
    };

    CostMatrix matrix(Cost* costs, int axis) const;
    Spot local(Spot spot) const { return {spot.i - window_.low.i, spot.j - window_.low.j}; }
    int extent(int axis) const { return window_.side(axis); }
    static Cost& at(CostMatrix matrix, Spot local) { return matrix.row(local.i)[local.j]; }
    void seal(const SweepRequest& request);
    std::uint32_t relax_vias(int axis);
    void relax_runs(int axis, const SweepRequest& request);
    Run trace_run(const SweepRequest& request, Spot end, int z) const;
    int trace_via(Spot spot, int z) const;
    Path trace(const SweepRequest& request, const Port& goal) const;

    SpotBox window_;
    int top_ = 0;
    std::array<int, 2> padded_{};
    std::array<int, 2> channels_{};
    std::vector<Layer> layers_;
    std::vector<const Cost*> arrive_by_layer_;
    std::vector<const Cost*> sites_by_layer_;
    std::vector<Cost*> leave_by_layer_;
    Cost* spare_ = nullptr;
    Cost* scratch_ = nullptr;
    CostMatrix odd_leave_;  ///< an odd layer's `leave`, transposed
    hwy::AlignedFreeUniquePtr<Cost[]> memory_;
    std::size_t capacity_ = 0;
    Cost cost_found_ = no_way;
};

}  // namespace weft
