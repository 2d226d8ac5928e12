#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "geom/figure.h"

namespace weft::pcb {

/// Finds boxes by place. Its size follows their number, whatever the size of the board.
class BoxTree {
public:
    struct Entry {
        Box box;
        std::uint32_t value = 0;
    };

    BoxTree() = default;
    explicit BoxTree(std::vector<Entry> entries);

    /// Calls `visit(value)` for each entry that meets the window.
    void for_each(const Box& window, const auto& visit) const {
        if (!entries_.empty()) descend(1, 0, entries_.size(), window, visit);
    }

private:
    /// Larger leaves make the tree quicker to build and slower to ask.
    static constexpr std::size_t leaf_size = 8;

    void build(std::size_t node, std::size_t first, std::size_t end);

    void descend(std::size_t node, std::size_t first, std::size_t end, const Box& window, const auto& visit) const {
        if (!bounds_[node].meets(window)) return;
        if (end - first <= leaf_size) {
            for (std::size_t k = first; k < end; ++k)
                if (entries_[k].box.meets(window)) visit(entries_[k].value);
            return;
        }
        descend(2 * node, first, (first + end) / 2, window, visit);
        descend(2 * node + 1, (first + end) / 2, end, window, visit);
    }

    std::vector<Entry> entries_;
    std::vector<Box> bounds_;  ///< node n has the children 2n and 2n + 1
};

}  // namespace weft::pcb
