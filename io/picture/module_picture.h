#pragma once

#include <optional>
#include <span>
#include <string>

#include "io/picture/picture.h"
#include "model/module/module.h"
#include "model/module/wiring.h"

namespace weft::picture {

/// A connection that no wire makes yet.
struct OpenLine {
    NetId net{};
    Site from;
    Site to;
};

/// A rectangle to point out. Sides that lie beyond the grid are not drawn.
struct Outline {
    Site low;
    Site high;
    std::string words;  ///< for the legend
};

struct PictureOptions {
    std::int32_t width = 1600;         ///< pixels; the height follows from the design
    std::optional<std::int32_t> pair;  ///< show only this pair, counted from 0
    bool congestion = false;           ///< show how full the channels are instead of the wires
    std::optional<Outline> bottleneck = std::nullopt;
    std::vector<int> layers{};  ///< show only these; empty for all
    std::vector<bool> nets{};   ///< the wires of all others are grey; empty for all
    std::optional<SiteBox> region{};
    const Wiring* earlier = nullptr;  ///< show what differs from these wires
};

/// The plane pairs down to the deepest wire.
std::int32_t pairs_reached(const Wiring& wiring);

/// The picture refers to the names of the module's nets, so the module must outlive it.
/// The wires need not be legal: finding out why they are not is one use of a picture.
Picture module_picture(const Module& module, const Wiring& wiring, std::span<const OpenLine> open,
                       const PictureOptions& options);

}  // namespace weft::picture
