#include "geom/box_tree.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace weft::pcb {

BoxTree::BoxTree(std::vector<Entry> entries)
    : entries_(std::move(entries)), bounds_(2 * std::bit_ceil(entries_.size() / leaf_size + 1)) {
    if (!entries_.empty()) build(1, 0, entries_.size());
}

void BoxTree::build(std::size_t node, std::size_t first, std::size_t end) {
    Box all = entries_[first].box;
    for (std::size_t k = first; k < end; ++k) all = joined(all, entries_[k].box);
    bounds_[node] = all;
    if (end - first <= leaf_size) return;

    const Vec size = all.high - all.low;
    const auto axis = size.x > size.y ? &Vec::x : &Vec::y;
    const std::size_t middle = (first + end) / 2;
    std::nth_element(entries_.data() + first, entries_.data() + middle, entries_.data() + end,
                     [axis](const Entry& a, const Entry& b) {
                         return a.box.low.*axis + a.box.high.*axis < b.box.low.*axis + b.box.high.*axis;
                     });
    build(2 * node, first, middle);
    build(2 * node + 1, middle, end);
}

}  // namespace weft::pcb
