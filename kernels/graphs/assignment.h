#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace weft {

/// Gives each row a column of its own, at the least total cost. `costs` is row by row, with no more rows than
/// `columns`, and sums of them must fit. Shortest augmenting paths: rows² × columns steps at worst, and rows × columns
/// where few rows want the same column.
std::vector<std::uint32_t> cheapest_assignment(std::span<const std::int64_t> costs, std::size_t columns);

}  // namespace weft
