#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/module/module.h"
#include "route/module/bound/cut.h"

namespace weft::bounding {

enum class End : std::uint8_t { low, high };

/// All of a module that bears on the cuts within a window.
class Region {
public:
    explicit Region(const Module& module);
    Region(const Region& whole, const Box& window);

    const Lattice& lattice() const { return lattice_; }
    std::size_t net_count() const { return net_starts_.size() - 1; }
    std::span<const Place> pins_of(std::size_t net) const {
        return {pins_.data() + net_starts_[net], pins_.data() + net_starts_[net + 1]};
    }
    std::size_t pin_count() const { return pins_.size(); }

    /// The tightest of the cuts that moving one side of `box` to any place in the window gives, counted exactly.
    Cut slide(const Box& box, int axis, End end) const;

private:
    Lattice lattice_;
    Box window_;
    std::vector<Place> pins_;  ///< net by net, of the nets that need wires
    std::vector<std::uint32_t> net_starts_{0};
    std::vector<Place> tops_;     ///< sites that are taken on layer 0 at least
    std::vector<Place> blocked_;  ///< sites that are taken on every layer
};

}  // namespace weft::bounding
