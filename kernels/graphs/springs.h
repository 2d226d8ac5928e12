#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace weft {

using SpringPoint = std::array<double, 2>;

struct Spring {
    std::uint32_t a = 0;
    std::uint32_t b = 0;
    double stiffness = 1;
};

/// A spring from a node to a place.
struct Anchor {
    std::uint32_t node = 0;
    SpringPoint at{};
    double stiffness = 1;
};

/// Moves the nodes to where the springs' forces cancel, by conjugate gradients from where they are. Each node must
/// hang, by way of others if need be, on an anchor.
void relax_springs(std::vector<SpringPoint>& nodes, std::span<const Spring> springs, std::span<const Anchor> anchors);

}  // namespace weft
