#include "kernels/graphs/assignment.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

namespace weft {

std::vector<std::uint32_t> cheapest_assignment(std::span<const std::int64_t> costs, std::size_t columns) {
    constexpr std::uint32_t nobody = std::numeric_limits<std::uint32_t>::max();
    const std::size_t rows = columns == 0 ? 0 : costs.size() / columns;
    std::vector<std::uint32_t> column_of(rows, nobody);
    std::vector<std::uint32_t> row_of(columns, nobody);
    // With the prices added, every assigned row has its cheapest column, and a free column costs nothing extra.
    std::vector<std::int64_t> price(columns, 0);
    std::vector<std::int64_t> reach(columns);
    std::vector<std::uint32_t> reached_from(columns);
    std::vector<std::uint32_t> order(columns);  // the settled columns first
    const auto priced = [&](std::size_t row, std::size_t column) {
        return costs[row * columns + column] + price[column];
    };

    for (std::uint32_t start = 0; start < rows; ++start) {
        std::fill(reach.begin(), reach.end(), std::numeric_limits<std::int64_t>::max());
        std::iota(order.begin(), order.end(), 0U);
        std::size_t settled = 0;
        std::uint32_t last = 0;
        std::int64_t so_far = 0;
        for (std::uint32_t row = start; row != nobody; row = row_of[last]) {
            if (row != start) so_far = reach[last] - priced(row, last);
            std::size_t nearest = settled;
            for (std::size_t k = settled; k < columns; ++k) {
                const std::uint32_t column = order[k];
                if (const std::int64_t way = so_far + priced(row, column); way < reach[column]) {
                    reach[column] = way;
                    reached_from[column] = row;
                }
                const std::int64_t least = reach[order[nearest]];
                if (reach[column] < least || (reach[column] == least && row_of[column] == nobody)) nearest = k;
            }
            std::swap(order[settled], order[nearest]);
            last = order[settled++];
        }
        for (std::size_t k = 0; k < settled; ++k) price[order[k]] += reach[last] - reach[order[k]];
        while (last != nobody) {
            row_of[last] = reached_from[last];
            last = std::exchange(column_of[reached_from[last]], last);
        }
    }
    return column_of;
}

}  // namespace weft
