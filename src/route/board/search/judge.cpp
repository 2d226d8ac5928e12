#include "route/board/search/judge.h"

#include "route/board/access/access.h"

namespace weft::pcb {
namespace {

/// A pad this wide is there to take heat away, and vias in it cost no more to make.
constexpr Nanometres least_thermal_pad = 3 * millimetre / 2;
constexpr int in_pad_surcharge = 100;

}  // namespace

Stroke Judge::stroke_of(const Edge& edge) const {
    const Vec at = state.tiles().place(edge.a);
    if (edge.is_via()) return via(task.kit->vias[edge.size], at);
    return wire(at, state.tiles().place(edge.b), task.kit->wires[edge.size].radii[edge.a.layer], edge.a.layer);
}

bool Judge::allows(const Stroke& stroke) const {
    return state.obstacles().allows(stroke, task.partner) &&
           (task.chain_pads.empty() || !nears_other_pad(state.obstacles(), stroke, task.chain_pads));
}

std::optional<int> Judge::pad_surcharge(const Stroke& via) const {
    const Board& board = state.board();
    // Solder would run down a hole that no web of mask parts from the pad.
    const Nanometres gap = board.clearance(task.net, Copper::via, task.net, Copper::smd) / 2 + 1;
    const bool is_supply =
        std::ranges::any_of(task.islands, [](const Island& island) { return !island.pours.empty(); });
    int surcharge = 0;
    const bool is_barred = state.obstacles().any_fixed_near(via.box().grown(gap), [&](const Obstacle& land) {
        if ((land.net != task.net && (land.net != task.partner || land.net == no_net)) ||
            !via.meets_layer(land.layer) || land.kind == Copper::wire || land.sort != Obstacle::Sort::copper ||
            gap_to(land.figure, via.a, via.a) >= static_cast<double>(via.radius + gap))
            return false;
        if (land.kind != Copper::smd || task.partner != no_net) return true;
        const Pad& pad = board.pads[land.item];
        // Where nothing else fits, a via may come up to its pad, and a micro via's land may run into it.
        const double apart = gap_to(land.figure, via.a, via.a);
        if (!board.is_package &&
            apart > static_cast<double>(board.padstacks[via.padstack].type == ViaType::micro ? via.radius / 8
                                                                                             : via.radius + gap / 3)) {
            surcharge = in_pad_surcharge;
            return false;
        }
        if (!board.via_at_smd || !pad.attach || !board.padstacks[via.padstack].attach) return true;
        const bool is_within = land.box.holds(via.box()) && gap_to(land.figure, via.a, via.a) <= 0;
        if (is_within && (board.is_package || (is_supply && pad.narrow_side >= least_thermal_pad))) return false;
        surcharge = in_pad_surcharge;
        const bool is_central =
            is_within || length_of(via.a - pad.at) <= 0.75 * static_cast<double>(state.lattice().pitch());
        return !is_central || !state.dear_vias.in_pad;
    });
    return is_barred ? std::nullopt : std::optional(surcharge);
}

bool Judge::clashes_with_own(const Stroke& stroke) const {
    const Box box = stroke.box().grown(state.obstacles().most_room());
    return std::ranges::any_of(own, [&](const Stroke& other) {
        return (stroke.layers & other.layers) != 0 && box.meets(other.box()) &&
               state.obstacles().are_too_near(stroke, other);
    });
}

bool Judge::clashes_with_others(const Stroke& stroke) const {
    return state.obstacles().any_rival(
        stroke, [](const Stroke&) { return true; }, job);
}

}  // namespace weft::pcb
