#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "model/board/board.h"

/// A design as the placer sees it: parts that can move, and nets that can change pins. Boards and modules alike.
namespace weft::placing {

using pcb::Box;
using pcb::Figure;
using pcb::in_mm;
using pcb::millimetre;
using pcb::Nanometres;
using pcb::no_net;
using pcb::Vec;

/// Where a part lies: its own coordinates are turned anticlockwise, then moved to `at`.
struct Pose {
    Vec at;
    double degrees = 0;

    /// Exact for quarter turns.
    Vec operator()(Vec own) const;
    Figure operator()(Figure own) const;

    friend bool operator==(const Pose&, const Pose&) = default;
};

/// Faces of the board, as bits.
using Sides = std::uint8_t;
inline constexpr Sides front = 1;
inline constexpr Sides back = 2;
inline constexpr Sides both_sides = front | back;

struct Shape {
    enum class Kind : std::uint8_t {
        courtyard,  ///< room that no other part may enter; on the board itself, a keep-out for parts
        body,       ///< a line of a part's drawing, which stands in for a courtyard that it lacks
        copper,     ///< copper that is no pin, or a place where no pad may lie
        hole,       ///< not plated
        barrier,    ///< wires cannot pass
        pour,       ///< that goes where the part goes, and gives way to all else
    };

    Kind kind = Kind::courtyard;
    Sides sides = front;
    Figure figure;
    std::size_t item = 0;  ///< a pour's place among the items of the design's file

    friend bool operator==(const Shape&, const Shape&) = default;
};

/// A pad. Those of one part that share a name are one pin of the schematic.
struct Terminal {
    std::string name;  ///< such as "7"
    Vec at;
    NetId net = no_net;
    Sides sides = front;           ///< both if it goes through the board
    std::vector<Figure> copper{};  ///< none on a module
    Nanometres clearance = 0;      ///< to other parts' copper, if more than `Assembly::clearance`

    friend bool operator==(const Terminal&, const Terminal&) = default;
};

/// What the design says about moving a part.
enum class Hold : std::uint8_t {
    none,
    locked,
    wired,     ///< a track ends on it
    unplaced,  ///< it has no place yet, and `pose` means nothing
};

/// Pins and shapes are in the part's own coordinates, mirrored already if it is on the back.
struct Part {
    std::string name;  ///< such as "U1"; it may be empty, or repeat
    std::string footprint{};
    std::string value{};
    Pose pose{};
    Sides side = front;
    Hold hold = Hold::none;
    std::vector<Terminal> pins{};
    std::vector<Shape> shapes{};
    std::size_t line = 0;  ///< where the design has it, for messages
    bool may_turn = true;
    bool is_freed = false;       ///< a `free` rule lets it move although it is a connector; `hold` still counts
    int extra_room_percent = 0;  ///< for its wires, where a trial routing found too little

    friend bool operator==(const Part&, const Part&) = default;
};

struct PinRef {
    std::uint32_t part = 0;
    std::uint32_t pin = 0;

    friend auto operator<=>(const PinRef&, const PinRef&) = default;
};

struct Signal {
    std::string name;
    Nanometres most_length = 0;  ///< 0 for no limit
    Nanometres pitch = 0;        ///< a wire's width and clearance together; 0 where a plane carries the net
    bool keeps_pins = false;     ///< a rule, such as a chain, counts on the very pins that it has

    friend bool operator==(const Signal&, const Signal&) = default;
};

/// A unit of a part. Two of one family may exchange their nets, pin for pin.
struct Gate {
    std::uint32_t part = 0;
    std::string family;
    std::vector<std::uint32_t> pins;  ///< in `Part::pins`, in the family's order
    bool stays_in_part = false;

    friend bool operator==(const Gate&, const Gate&) = default;
};

/// Pins among which nets may be exchanged freely: a gate's like inputs, a connector's spare pins, terminators.
using PinPool = std::vector<PinRef>;

struct Assembly {
    Figure area;  ///< filled: where parts may lie
    std::vector<Part> parts;
    std::vector<Signal> nets;
    std::vector<Shape> obstacles{};  ///< in the board's coordinates
    std::vector<Gate> gates{};
    std::vector<PinPool> pools{};
    Nanometres clearance = 0;       ///< between the copper of two parts
    Nanometres edge_clearance = 0;  ///< from copper to the outline
    Nanometres grid = 50'000;       ///< a part that moves has its origin on multiples of this
    int wire_layers = 2;            ///< 0 where the router adds layers as it needs them

    const Terminal& pin(PinRef ref) const { return parts[ref.part].pins[ref.pin]; }
    Terminal& pin(PinRef ref) { return parts[ref.part].pins[ref.pin]; }
    Vec place_of(PinRef ref) const { return parts[ref.part].pose(pin(ref).at); }

    /// By net, in the order of the parts.
    std::vector<std::vector<PinRef>> pins_by_net() const;

    friend bool operator==(const Assembly&, const Assembly&) = default;
};

}  // namespace weft::placing
