#pragma once

#include "route/board/regular/grid.h"

namespace weft::pcb::regular {

/// A point of the grid at which a path may start.
struct Gate {
    Point at;  ///< on no layer yet
    LayerSet layers = 0;
    std::optional<Vec> corner{};  ///< of the stub from the post; without one the point lies in the pad
};

/// Where a pad meets the grid: the pad's centre, or the end of a dog-bone. A via of any depth may stand there.
struct Post {
    const Pad* pad = nullptr;
    Vec at;
    int layer = 0;         ///< one of the pad's
    bool has_via = false;  ///< off the grid, to the gates on other layers
    std::vector<Gate> gates{};
    std::vector<Spot> taken{};  ///< by the pad and its dog-bone
    std::vector<Spot> freed{};  ///< those of them that its own path may use

    /// Null if it has none there.
    const Gate* gate_at(Point point) const {
        const auto found = std::ranges::find_if(gates, [&](const Gate& gate) {
            return gate.at.x == point.x && gate.at.y == point.y && has_layer(gate.layers, point.layer);
        });
        return found == gates.end() ? nullptr : &*found;
    }
    bool needs_via_to(int other) const { return !has_layer(layers_of(pad->figures), other); }
};

/// One for each of these places in `Board::pads`. Pads that stand too close for the grid get dog-bones.
std::vector<Post> place_posts(const Grid& grid, std::span<const std::uint32_t> pads, std::uint64_t seed);

/// Adds the copper from the pad to the gate at this point. Its via, if any, goes to `vias`.
void add_way_off(const Grid& grid, const Post& post, Point gate, std::vector<Stroke>& wires, std::vector<Stroke>& vias);

}  // namespace weft::pcb::regular
