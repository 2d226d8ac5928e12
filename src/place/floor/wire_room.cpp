#include "place/floor/wire_room.h"

#include <array>
#include <optional>
#include <set>

namespace weft::placing {
namespace {

// All in wire pitches. More room routes more easily, and lengthens the wires.
/// The halo: all round, more for each wired pin along a side, and at most.
constexpr double least_halo = 0.5;
constexpr double halo_per_pin = 0.2;
constexpr double most_halo = 7;
/// An apron's depth likewise. The least leaves room for a via.
constexpr double least_apron = 2.5;
constexpr double apron_per_pin = 0.15;
constexpr double most_apron = 7;
/// No via fits between pins that are closer than this.
constexpr double close_spacing = 3.3;
/// Round a ball grid, whose inner balls' wires share the layers.
constexpr double apron_per_ball = 0.3;
constexpr double most_grid_apron = 16;
/// So many wired pads behind the rim make a ball grid.
constexpr int least_inner_balls = 9;
/// A wider net is a supply, which necks down at a pin.
constexpr Nanometres most_pitch = millimetre;
/// For a design whose nets have none.
constexpr Nanometres default_pitch = 500'000;

/// The pins along one side.
struct Row {
    std::optional<Box> centres;
    int pins = 0;
    double wired = 0;  ///< a pin in a corner is shared
    Sides sides = 0;
};

/// Left, bottom, right, top.
std::array<Row, 4> rows_of(const Part& part, const Pose& turned) {
    Box field{turned(part.pins[0].at), turned(part.pins[0].at)};
    for (const Terminal& pin : part.pins) field = field.including(turned(pin.at));
    std::array<Row, 4> rows;
    for (const Terminal& pin : part.pins) {
        const Vec at = turned(pin.at);
        const std::array gaps{at.x - field.low.x, at.y - field.low.y, field.high.x - at.x, field.high.y - at.y};
        const Nanometres least = std::ranges::min(gaps);
        for (std::size_t side = 0; side < 4; ++side) {
            if (gaps[side] != least) continue;
            Row& row = rows[side];
            row.wired += pin.net == no_net ? 0 : 1.0 / static_cast<double>(std::ranges::count(gaps, least));
            if (least > millimetre / 2) continue;
            row.centres = row.centres.value_or(Box{at, at}).including(at);
            row.sides |= pin.sides;
            ++row.pins;
        }
    }
    return rows;
}

bool is_ball_grid(const Part& part) {
    Box field{part.pins[0].at, part.pins[0].at};
    for (const Terminal& pin : part.pins) field = field.including(pin.at);
    // The pads of a cooling slug have one net.
    std::set<NetId> inner;
    const Box core = field.grown(-millimetre / 3);
    for (const Terminal& pin : part.pins)
        if (pin.net != no_net && pin.sides != both_sides && holds(core, {pin.at, pin.at})) inner.insert(pin.net);
    const Vec size = size_of(field);
    return std::ssize(inner) >= least_inner_balls && std::min(size.x, size.y) > 2 * millimetre;
}

/// The field, where the far side is wanted for the fan-out's vias, and a ring in which the escapes turn.
Claim apron_of_grid(const Assembly& assembly, const Part& part, const std::array<Row, 4>& rows, const Box& pads,
                    double pitch) {
    const auto depth = [&](std::size_t side) {
        const double wires = rows[side].wired / std::max(assembly.wire_layers, 1);
        return static_cast<Nanometres>(std::min(least_apron + apron_per_ball * wires, most_grid_apron) * pitch);
    };
    return {{pads.low - Vec{depth(0), depth(1)}, pads.high + Vec{depth(2), depth(3)}}, copper_on(part.side)};
}

std::optional<Claim> apron_of(const Row& row, std::size_t side, const Box& pads, double pitch) {
    if (row.pins < 3 || row.wired < 1.5 || row.sides == both_sides) return std::nullopt;
    const Vec size = size_of(*row.centres);
    const Nanometres length = side % 2 == 0 ? size.y : size.x;
    if (length == 0 || static_cast<double>(length) > close_spacing * pitch * (row.pins - 1)) return std::nullopt;
    const auto depth = static_cast<Nanometres>(std::min(least_apron + apron_per_pin * row.wired, most_apron) * pitch);
    const Box outer = pads.grown(depth);
    Box box = row.centres->grown(static_cast<Nanometres>(pitch));
    const std::array edges{&box.low.x, &box.low.y, &box.high.x, &box.high.y};
    *edges[side] = std::array{outer.low.x, outer.low.y, outer.high.x, outer.high.y}[side];
    return Claim{box, copper_on(row.sides)};
}

}  // namespace

void add_wire_room(const Assembly& assembly, const Part& part, const Pose& turned, Footing& footing) {
    footing.halo = footing.bounds;
    if (part.pins.empty()) return;
    Box pads{turned(part.pins[0].at), turned(part.pins[0].at)};
    Nanometres widest = 0;
    Nanometres narrowest = most_pitch;
    for (const Terminal& pin : part.pins) {
        pads = pads.including(turned(pin.at));
        for (const Figure& figure : pin.copper) pads = joined(pads, turned(figure).box());
        const Nanometres pitch = pin.net == no_net ? 0 : std::min(assembly.nets[index(pin.net)].pitch, most_pitch);
        widest = std::max(widest, pitch);
        if (pitch > 0) narrowest = std::min(narrowest, pitch);
    }
    widest += widest * part.extra_room_percent / 100;
    narrowest += narrowest * part.extra_room_percent / 100;
    const std::array<Row, 4> rows = rows_of(part, turned);
    const auto margin = [&](std::size_t side) {
        return static_cast<Nanometres>(std::min(least_halo + halo_per_pin * rows[side].wired, most_halo) *
                                       static_cast<double>(widest));
    };
    footing.halo = {pads.low - Vec{margin(0), margin(1)}, pads.high + Vec{margin(2), margin(3)}};
    if (widest == 0 || part.pins[0].copper.empty()) return;
    if (is_ball_grid(part))
        return footing.aprons.push_back(apron_of_grid(assembly, part, rows, pads, static_cast<double>(narrowest)));
    for (std::size_t side = 0; side < 4; ++side)
        if (const auto apron = apron_of(rows[side], side, pads, static_cast<double>(narrowest)))
            footing.aprons.push_back(*apron);
}

Nanometres usual_pitch(const Assembly& assembly) {
    std::vector<Nanometres> pitches;
    for (const Signal& net : assembly.nets)
        if (net.pitch > 0) pitches.push_back(net.pitch);
    std::ranges::sort(pitches);
    return pitches.empty() ? default_pitch : pitches[pitches.size() / 2];
}

}  // namespace weft::placing
