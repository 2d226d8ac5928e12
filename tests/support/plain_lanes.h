#pragma once

#include <hwy/aligned_allocator.h>

#include <algorithm>
#include <array>
#include <vector>

#include "kernels/arrays/lanes.h"
#include "kernels/random.h"

/// The loops of lanes.h, an entry at a time.
namespace weft::plain {

/// Random costs, with the borders that the sweeps ask for.
class RandomCosts {
public:
    RandomCosts(std::size_t rows, std::size_t columns, std::uint64_t seed)
        : memory_(hwy::AllocateAligned<Cost>((rows + 4) * columns)), matrix_{&memory_[2 * columns], rows, columns} {
        Random random(seed);
        std::fill_n(memory_.get(), (rows + 4) * columns, no_way);
        for (std::size_t k = 0; k < matrix_.size(); ++k)
            if (k % columns + 1 < columns && random.below(4) > 0) matrix_.costs[k] = random.below(200);
    }

    CostMatrix operator*() const { return matrix_; }
    std::vector<Cost> entries() const { return {matrix_.costs, matrix_.costs + matrix_.size()}; }

private:
    hwy::AlignedFreeUniquePtr<Cost[]> memory_;
    CostMatrix matrix_;
};

inline void lower(Cost& cost, int offer) { cost = static_cast<Cost>(std::min<int>(cost, offer)); }

inline void sweep_runs(CostMatrix leave, CostMatrix cells, Cost run_cost, Cost link_cost, CostMatrix arrive) {
    const auto rows = static_cast<int>(leave.rows);
    std::fill_n(arrive.costs, arrive.size(), no_way);
    for (std::size_t column = 0; column < leave.columns; ++column)
        for (const int step : {-1, 1}) {
            int running = no_way;
            for (int row = step > 0 ? 1 : rows - 2; row >= 0 && row < rows; row += step) {
                const Cost* const before = leave.row(row - step) + column;
                lower(arrive.row(row)[column], before[0] + link_cost);
                if (column + 1 == leave.columns) continue;
                running =
                    std::min({running, int{before[0]}, int{before[1]}}) + cells.row(std::min(row, row - step))[column];
                for (const std::size_t side : {column, column + 1}) lower(arrive.row(row)[side], running + run_cost);
            }
        }
}

inline void sweep_vias(const Cost* const* arrive, const Cost* const* sites, Cost* const* leave, int layers, int parity,
                       std::size_t size) {
    for (int z = parity; z < layers; z += 2)
        for (std::size_t at = 0; at < size; ++at) {
            leave[z][at] = no_way;
            for (const int step : {-1, 1})
                for (int other = z + step, via = sites[z][at]; other >= 0 && other < layers; other += step)
                    lower(leave[z][at], arrive[other][at] + (via += sites[other][at]));
        }
}

/// Three matrices for each layer.
struct RandomStack {
    RandomStack(int layers, std::size_t side) {
        for (int k = 0; k < 3 * layers; ++k) costs[k % 3].push_back((*matrices.emplace_back(side, side, k)).costs);
    }

    void sweep(const auto& sweep_vias, int parity) const {
        sweep_vias(costs[0].data(), costs[1].data(), costs[2].data(), static_cast<int>(costs[0].size()), parity,
                   (*matrices[0]).size());
    }

    std::vector<RandomCosts> matrices;
    std::array<std::vector<Cost*>, 3> costs;
};

}  // namespace weft::plain
