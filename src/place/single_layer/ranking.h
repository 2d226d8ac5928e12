#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "model/run.h"
#include "place/problem.h"

namespace weft::placing {

/// A layout for one copper layer, and what it is ranked by.
struct Trial {
    enum class Origin : std::uint8_t {
        plain,      ///< the layout that was given
        untangled,  ///< that one, annealed
        perimeter,  ///< grown from a node line, and annealed
    };

    Layout layout;
    Origin origin = Origin::plain;
    double area = 0;                        ///< of the box round all parts, in square millimetres
    double crossings = 0;                   ///< see `Tangle::crossings`
    double length = 0;                      ///< of the nets' spanning trees, in millimetres
    double score = 0;                       ///< all three in millimetres
    std::optional<std::int64_t> jumpers{};  ///< if it was routed
};

/// Routes a placement quickly, and counts the connections that stay open.
using OpenCount = std::function<std::int64_t(const Assembly&)>;

/// Trial layouts, the best first: by jumpers, and then by score. The problem's given layout is one of them, and its
/// parts must fit. With `count_open`, that one and those with the best scores are routed. The result is the same on
/// any number of threads.
std::vector<Trial> rank_single_layer(const Problem& problem, Effort effort, std::uint64_t seed,
                                     const OpenCount& count_open = {});

}  // namespace weft::placing
