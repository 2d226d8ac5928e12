#pragma once

#include <array>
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

/// The top and the bottom of a board, as bits.
using Faces = std::uint8_t;
inline constexpr Faces both_faces = 3;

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
    Nanometres land = 0;        ///< the width of a via's copper
    Faces bare = both_faces;    ///< of solder mask
    bool is_backdrill = false;  ///< it takes the plating off its span, and is not plated

    friend bool operator==(const Drill&, const Drill&) = default;
};

/// A pad or a pin, as a tester would probe it.
struct Terminal {
    NetId net = no_net;
    std::string part;  ///< empty for a module's pins, which have no names
    std::string pin;
    Vec at;                                ///< on its copper
    int layer = 0;                         ///< the uppermost that it has copper on
    Vec size;                              ///< of the box round that copper before it is turned; y is 0 for a disc
    std::optional<std::uint32_t> drill{};  ///< in `Artwork::drills`
    std::uint32_t tie = 0;                 ///< the nets of terminals that share a number other than 0 are meant to meet
    std::uint32_t jumper = 0;              ///< terminals that share a number other than 0 are joined within their part
    bool is_free = false;                  ///< any net may run over it
    double degrees = 0;                    ///< anticlockwise
    Faces bare = both_faces;               ///< of solder mask
};

/// What lies on one face of a board, above its copper.
struct Coating {
    std::vector<Feature> mask_openings;
    std::vector<Feature> paste;
    std::vector<Feature> legend;
};

/// A layer of a board's build, from the top.
struct Ply {
    enum class Kind : std::uint8_t { legend, paste, mask, copper, dielectric };

    Kind kind = Kind::copper;
    std::string name{};
    Nanometres thickness = 0;
    std::string material{};
    std::string colour{};
};

/// What an order says beside the pictures. What the design does not tell is 0 or empty.
struct Order {
    std::string name;
    std::string revision;
    Nanometres thickness = 0;
    std::string finish;
    std::vector<Ply> plies;
    Nanometres least_width = 0;
    Nanometres least_gap = 0;
};

/// A board or a module as a factory sees it.
struct Artwork {
    std::vector<std::vector<Feature>> layers;
    Figure outline;
    std::vector<Drill> drills;
    std::vector<std::string> nets;
    std::vector<Terminal> terminals;
    std::vector<std::vector<Vec>> loose_edges{};       ///< lines of the outline that close no ring
    bool shows_y_negated = false;                      ///< as `Board` has it
    std::optional<std::array<Coating, 2>> coatings{};  ///< the top and the bottom of a printed board
    Order order{};
};

}  // namespace weft::artwork
