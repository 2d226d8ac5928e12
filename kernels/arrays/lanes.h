#pragma once

#include <cstddef>
#include <cstdint>

#include "kernels/arrays/tariff.h"

namespace weft {

/// A matrix of costs whose sides are multiples of `lane_group`, with contiguous rows.
struct CostMatrix {
    Cost* costs = nullptr;
    std::size_t rows = 0;
    std::size_t columns = 0;

    Cost* row(std::ptrdiff_t number) const { return costs + number * static_cast<std::ptrdiff_t>(columns); }
    std::size_t size() const { return rows * columns; }
};

inline constexpr int lane_group = 16;

/// Vector loops for sweeps over matrices of costs. Highway picks the widest instructions that the processor has at run
/// time.
namespace lanes {

void transpose(CostMatrix from, CostMatrix to);

/// `no_way` for each set bit from `first_bit` on, and `clear` for the others. `count` is a multiple of `lane_group`.
/// Reads up to four bytes past the last bit.
void expand_bits(const std::uint64_t* words, std::size_t first_bit, std::size_t count, Cost clear, Cost* costs);

/// Fills `costs` with the tariff of the words whose rows lie `stride` apart.
void price(const demand::Word* words, std::size_t stride, Tariff tariff, CostMatrix costs);

/// The cheapest run along the rows' numbers from any entry of `leave` to each entry of `arrive`. `leave` has a row of
/// `no_way` before and after it. `scratch` has a row more before and after it, and the matrices' last columns are
/// `no_way`.
void sweep_runs(CostMatrix leave, CostMatrix cells, Cost run_cost, Cost link_cost, CostMatrix scratch,
                CostMatrix arrive);

/// For the layers of one parity, the cheapest way through `sites` from `arrive` on any other layer. Each array holds
/// a pointer per layer to `size` costs. Returns a checksum of what it wrote.
std::uint32_t sweep_vias(const Cost* const* arrive, const Cost* const* sites, Cost* const* leave, int layers,
                         int parity, std::size_t size);

}  // namespace lanes
}  // namespace weft
