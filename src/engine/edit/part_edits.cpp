#include <array>
#include <map>
#include <utility>

#include "check/placement/logic.h"
#include "check/placement/placement.h"
#include "engine/edit/edits.h"
#include "engine/edit/judging.h"
#include "place/floor/boxes.h"
#include "place/score/trees.h"

namespace weft::view {
namespace {

using placing::Assembly;
using placing::PinRef;

Place place_in_units(pcb::Vec at, double unit) {
    return {static_cast<double>(at.x) / unit, static_cast<double>(at.y) / unit};
}

State with_parts(const State& state, const Assembly& changed, const std::string& label) {
    State next = state_of({state.document->with_assembly(changed, job_for(state, {})), state.locks, label});
    for (const Finding& fault : new_violations(*state.scene, *next.scene)) {
        const auto is_locked_culprit = [&](const Shape& shape) {
            return shape.is_wiring() && shape.id == fault.culprit && next.scene->is_locked(shape, next.locks);
        };
        if (std::ranges::any_of(next.scene->shapes, is_locked_culprit))
            throw Refusal("a locked wire is in the way: " + fault.text, fault.from);
        // A pour or a length may be mended next, and the move may be the first step to that.
        if (fault.culprit != 0 && fault.whole_net_rule.empty()) throw Refusal(fault.text, fault.from);
        if (next.remark.empty()) next.remark = "; " + fault.text;
    }
    next.remark += losses_between(*state.scene, *next.scene);
    return next;
}

pcb::Box place_of_part(const placing::Part& part) {
    return part.pose(placing::filled_figure(bounds_of(part).value_or(pcb::Box{}))).box();
}

std::string in_words(const Assembly& assembly, const placing::PlacementFault& fault) {
    if (assembly.wire_layers > 0) return describe(assembly, fault);
    const std::string chip = "chip " + assembly.parts[fault.part].name;
    return fault.other ? chip + " would leave too narrow a street to chip " + assembly.parts[*fault.other].name
                       : chip + " would come too near a pin or a fixed site that is not its own";
}

/// A part may keep the faults that it had, as long as it overlaps no neighbour more than before.
void require_room(const Assembly& before, Assembly after, std::uint32_t part, double unit) {
    std::vector<bool> chosen(before.parts.size());
    chosen[part] = true;
    Assembly was = before;
    const auto forget = [&](std::uint32_t other) {
        for (Assembly* each : {&was, &after}) each->parts[other] = {};
    };
    std::vector<placing::PlacementFault> old = check_placement(was, chosen);
    for (; !old.empty() && old[0].other; old = check_placement(was, chosen)) {
        const std::uint32_t other = *old[0].other;
        const pcb::Box fixed = place_of_part(before.parts[other]).grown(before.clearance);
        if (placing::shared_area(fixed, place_of_part(after.parts[part])) >
            placing::shared_area(fixed, place_of_part(before.parts[part])))
            break;
        forget(other);
    }
    const std::vector<placing::PlacementFault> faults = check_placement(after, chosen);
    if (!faults.empty() && (faults[0].other || old.empty() || old[0].kind != faults[0].kind))
        throw Refusal(in_words(after, faults[0]), place_in_units(place_of_part(after.parts[part]).middle(), unit));
}

PinRef pin_at(const Document& document, Place at) {
    const Assembly& assembly = document.assembly();
    const pcb::Vec wanted{std::llround(at.x * document.unit()), std::llround(at.y * document.unit())};
    std::optional<PinRef> best;
    for (std::uint32_t part = 0; part < assembly.parts.size(); ++part)
        for (std::uint32_t pin = 0; pin < assembly.parts[part].pins.size(); ++pin)
            if (!best || placing::distance(assembly.place_of({part, pin}), wanted) <
                             placing::distance(assembly.place_of(*best), wanted))
                best = {part, pin};
    if (!best) throw Refusal("there is no pin", at);
    return *best;
}

/// All pads of each pin take the other's net.
void exchange(Assembly& assembly, PinRef a, PinRef b) {
    const std::array nets{assembly.pin(b).net, assembly.pin(a).net};
    for (const auto& [ref, net] : {std::pair(a, nets[0]), std::pair(b, nets[1])})
        for (placing::Terminal& pad : assembly.parts[ref.part].pins)
            if (pad.name == assembly.pin(ref).name) pad.net = net;
}

using Swap = std::vector<std::pair<PinRef, PinRef>>;

/// By the pin that takes the place of `own`.
std::map<PinRef, Swap> swaps_of(const Assembly& assembly, PinRef own) {
    std::map<PinRef, Swap> swaps;
    for (const placing::PinPool& pool : assembly.pools)
        if (std::ranges::count(pool, own) > 0)
            for (const PinRef other : pool)
                if (other != own) swaps[other] = {{own, other}};
    for (const placing::Gate& gate : assembly.gates) {
        const auto position = std::ranges::find(gate.pins, own.pin) - gate.pins.begin();
        if (gate.part != own.part || position == std::ssize(gate.pins)) continue;
        for (const placing::Gate& other : assembly.gates) {
            if (&other == &gate || other.family != gate.family ||
                ((gate.stays_in_part || other.stays_in_part) && other.part != gate.part))
                continue;
            Swap swap;
            for (std::size_t k = 0; k < gate.pins.size(); ++k)
                swap.emplace_back(PinRef{gate.part, gate.pins[k]}, PinRef{other.part, other.pins[k]});
            swaps.emplace(swap[position].second, swap);
        }
    }
    return swaps;
}

}  // namespace

State move_part(const State& state, std::uint32_t part, Place by, int turns) {
    const Assembly& before = state.document->assembly();
    const placing::Part& old = before.parts.at(part);
    if (old.hold != placing::Hold::none || state.locks.contains(state.scene->parts[part].key))
        throw Refusal(old.name + " is locked");
    if (turns % 4 != 0 && !old.may_turn) throw Refusal(old.name + " may not turn");
    const auto on_grid = [&](double step) {
        return std::llround(step * state.document->unit() / static_cast<double>(before.grid)) * before.grid;
    };
    Assembly changed = before;
    placing::Pose& pose = changed.parts[part].pose;
    pose.at = pose.at + pcb::Vec{on_grid(by.x), on_grid(by.y)};
    if (turns % 4 != 0) {
        // The middle keeps its cell of the grid, so that no number of turns makes the part wander.
        const auto cell = [&] {
            const pcb::Vec middle = pose(placing::centre_of(bounds_of(old).value_or(pcb::Box{})));
            return pcb::Vec{placing::grid_below(middle.x, before.grid), placing::grid_below(middle.y, before.grid)};
        };
        const pcb::Vec kept = cell();
        pose.degrees = std::fmod(pose.degrees + 90 * (turns % 4 + 8), 360);
        pose.at = pose.at + kept - cell();
    }
    if (pose == old.pose) throw Refusal("that is where it lies");

    require_room(before, changed, part, state.document->unit());
    const bool moves = on_grid(by.x) != 0 || on_grid(by.y) != 0;
    return with_parts(state, changed, (turns % 4 == 0 ? "move " : moves ? "move and turn " : "turn ") + old.name);
}

State swap_pins(const State& state, Place a, Place b) {
    const Assembly& before = state.document->assembly();
    const PinRef first = pin_at(*state.document, a);
    const PinRef second = pin_at(*state.document, b);
    const auto name_of = [&](PinRef pin) {
        return before.wire_layers == 0 ? "the site (" + before.pin(pin).name + ")"
                                       : before.parts[pin.part].name + "-" + before.pin(pin).name;
    };
    const std::string names = name_of(first) + " and " + name_of(second);
    const std::map<PinRef, Swap> swaps = swaps_of(before, first);
    if (!swaps.contains(second))
        throw Refusal("neither the design nor the rules file says that " + names + " are equivalent", b);
    Assembly changed = before;
    for (const auto& [one, other] : swaps.at(second)) {
        for (const PinRef pin : {one, other})
            if (const NetId net = before.pin(pin).net; net != pcb::no_net && before.nets[index(net)].keeps_pins)
                throw Refusal("a rule names the pins of net " + before.nets[index(net)].name, b);
        if (one != other) exchange(changed, one, other);
    }
    if (changed == before) throw Refusal(names + " have the same net", b);
    if (const placing::LogicProof proof = prove_same_logic(before, changed); !proof.faults.empty())
        throw Refusal(proof.faults[0], b);
    return with_parts(state, changed, (swaps.at(second).size() > 1 ? "swap the gates of " : "swap ") + names);
}

std::vector<Place> swap_partners(const Document& document, Place at) {
    std::vector<Place> places;
    for (const auto& [pin, swap] : swaps_of(document.assembly(), pin_at(document, at)))
        places.push_back(place_in_units(document.assembly().place_of(pin), document.unit()));
    return places;
}

}  // namespace weft::view
