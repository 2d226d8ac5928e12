#pragma once

#include <cstdint>
#include <vector>

#include "route/board/state/rule_resolver.h"

namespace weft::pcb {

/// Something that the design came with and new copper must respect.
struct Obstacle {
    using Sort = RuleResolver::Aspect;

    Figure figure;
    int layer = 0;  ///< or `any_layer`
    Sort sort = Sort::copper;
    RuleResolver::Profile profile{};
    NetId net = no_net;  ///< of copper that new wires may join
    Copper kind = Copper::wire;
    std::uint32_t item = 0;  ///< shared by the figures of one pad, track or via; pads have their own index
    NetId guest = no_net;    ///< the one net that may come near what is not copper of its own
    const Graphic* graphic = nullptr;
    Box box = figure.box();

    NetId owner() const { return net != no_net ? net : guest; }
};

/// Pads, tracks and vias come first, in the order of their items. The resolver gets their profiles.
std::vector<Obstacle> list_obstacles(const Board& board, RuleResolver& resolver);

}  // namespace weft::pcb
