#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "model/board/board.h"

namespace weft::artwork {

using pcb::Box;
using pcb::Figure;
using pcb::Hole;
using pcb::millimetre;
using pcb::Nanometres;
using pcb::no_net;
using pcb::Vec;

inline Vec middle(Vec a, Vec b) { return {(a.x + b.x) / 2, (a.y + b.y) / 2}; }

/// What a piece of copper is for.
enum class Use : std::uint8_t { surface_pad, hole_pad, via_pad, conductor, drawing };

struct Feature {
    Figure figure;
    Use use = Use::conductor;
    NetId net = no_net;
    std::uint32_t terminal = 0;  ///< in `Artwork::terminals`, for the two kinds of pad
};

/// The layers from `top` to `bottom`, counted from 0.
struct Span {
    int top = 0;
    int bottom = 0;

    friend auto operator<=>(const Span&, const Span&) = default;
};

struct Drill {
    Hole hole;  ///< of diameter 0 where the design does not tell
    Span span;
    bool is_plated = true;
    bool is_via = false;
    NetId net = no_net;
    Nanometres land = 0;  ///< the width of a via's copper

    friend bool operator==(const Drill&, const Drill&) = default;
};

/// A pad or a pin, as a tester would probe it.
struct Terminal {
    NetId net = no_net;
    std::string part;  ///< empty for a module's pins, which have no names
    std::string pin;
    Vec at;                                ///< on its copper
    int layer = 0;                         ///< the uppermost that it has copper on
    Vec size;                              ///< of the box round that copper; y is 0 for a disc
    std::optional<std::uint32_t> drill{};  ///< in `Artwork::drills`
    std::uint32_t tie = 0;                 ///< the nets of terminals that share a number other than 0 are meant to meet
    std::uint32_t jumper = 0;              ///< terminals that share a number other than 0 are joined within their part
    bool is_free = false;                  ///< any net may run over it
};

/// A board or a module as a factory sees it.
struct Artwork {
    std::vector<std::vector<Feature>> layers;
    Figure outline;
    std::vector<Drill> drills;
    std::vector<std::string> nets;
    std::vector<Terminal> terminals;
    std::vector<std::vector<Vec>> loose_edges{};  ///< lines of the outline that close no ring
    bool shows_y_negated = false;                 ///< as `Board` has it
};

}  // namespace weft::artwork
