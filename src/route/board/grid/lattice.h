#pragma once

#include <span>
#include <vector>

#include "route/board/grid/key_lines.h"
#include "route/board/grid/node.h"

namespace weft::pcb {

/// In steps to a wire and its clearance. The finer lattice costs four times as much, and finds more of the narrow ways.
inline constexpr int coarse_lattice = 2;
inline constexpr int fine_lattice = 4;

/// Where the centre lines of wires may run: a square grid whose lines move by up to half a step, here and there, to
/// meet the key lines of a part or a gap.
class Lattice {
public:
    /// A wire and its clearance take `steps_per_wire` steps.
    Lattice(const Obstacles& obstacles, int steps_per_wire);

    Nanometres pitch() const { return pitch_; }
    /// In steps. Its sides are multiples of a tile's.
    Box extent() const { return {{}, size_ - Vec{1, 1}}; }
    Vec size() const { return size_; }

    /// Where a node would lie if no line moved.
    Vec plain_place(Vec steps) const { return origin_ + Vec{steps.x * pitch_, steps.y * pitch_}; }
    Vec steps_near(Vec at) const;
    Node node_near(Vec at, int layer) const {
        const Vec steps = steps_near(at);
        return {static_cast<std::int32_t>(steps.x), static_cast<std::int32_t>(steps.y), layer};
    }
    Box steps_of(const Box& box) const { return {steps_near(box.low), steps_near(box.high)}; }

    /// How far each node of the tile that starts at these steps moves along x and y. Returns whether any does.
    bool find_shifts(Vec first, std::span<std::array<std::int32_t, 2>, tile_nodes> shifts) const;

private:
    Nanometres pitch_ = 0;
    Vec origin_;
    Vec size_;
    std::vector<KeyLines> keys_;  ///< the more pressing first
    BoxTree regions_;
};

}  // namespace weft::pcb
