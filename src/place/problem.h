#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "place/floor/box_bins.h"
#include "place/floor/footing.h"
#include "place/roles.h"

namespace weft::placing {

/// Where a piece lies: its origin, and its quarter turns from `Piece::degrees`.
struct Stance {
    Vec at;
    int turn = 0;

    friend bool operator==(const Stance&, const Stance&) = default;
};

/// By part.
using Layout = std::vector<Stance>;

inline constexpr std::uint32_t no_part = 0xffffffffU;
/// A net with more pins is a supply or the like: it reaches everywhere, and says little about who belongs together.
inline constexpr std::size_t most_signal_pins = 20;

/// A part, made ready for the search.
struct Piece {
    Role role = Role::stays;
    double degrees = 0;
    double area = 0;                ///< of its bounds
    std::vector<Footing> footings;  ///< by turn: four, or one if it may not turn
    std::uint32_t first_pin = 0;    ///< in `Problem::pins`, which has one for each of `Part::pins`
    std::uint32_t pin_count = 0;
    std::vector<std::uint32_t> ties;        ///< those that it has pins in
    std::uint32_t chip = no_part;           ///< that this small part serves
    std::optional<int> mouth;               ///< the quarter turns from +x to where a connector's plug goes in
    std::vector<std::uint32_t> satellites;  ///< the small parts that serve it

    bool moves() const { return role != Role::stays; }
    int turns() const { return static_cast<int>(footings.size()); }
};

struct PiecePin {
    std::uint32_t part = 0;
    std::array<Vec, 4> offset;  ///< by turn
};

/// Pins that should be near each other: a net, or a decoupling capacitor and the supply pin that it serves.
struct Tie {
    std::vector<std::uint32_t> pins;
    NetId net = no_net;
    float weight = 1;

    bool is_signal() const { return pins.size() <= most_signal_pins; }
};

/// All that the steps of the placer share and do not change. The assembly must outlive it.
struct Problem {
    Problem(const Assembly& design, const std::vector<Role>& roles, Start start, Fit fit);

    const Assembly& assembly;
    Box area;
    std::vector<Piece> pieces;
    std::vector<std::uint32_t> moving;
    std::vector<PiecePin> pins;
    std::vector<Tie> ties;
    std::vector<Claim> obstacles;
    BoxBins obstacle_bins;
    /// The design's own. With `Start::nothing` the moving parts lie in the middle of the board.
    Layout given;

    const Footing& footing(std::uint32_t part, int turn) const { return pieces[part].footings[turn]; }
    Box bounds(std::uint32_t part, const Stance& stance) const {
        return moved(footing(part, stance.turn).bounds, stance.at);
    }
    Vec centre(std::uint32_t part, const Stance& stance) const { return centre_of(bounds(part, stance)); }
    /// The stance on the grid that brings the piece's centre nearest to a place.
    Stance centred(std::uint32_t part, Vec centre, int turn) const;
    Vec place_of(std::uint32_t pin, const Layout& layout) const {
        const Stance& stance = layout[pins[pin].part];
        return stance.at + pins[pin].offset[stance.turn];
    }

    /// The assembly with its parts where the layout has them.
    Assembly assembled(const Layout& layout) const;
};

}  // namespace weft::placing
