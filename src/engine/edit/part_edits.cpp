#include <array>
#include <map>

#include <utility>

#include "check/placement/logic.h"
#include "check/placement/placement.h"
#include "engine/edit/edits.h"
#include "io/text/counted.h"
#include "place/score/trees.h"

namespace weft::view {
namespace {

using placing::Assembly;
using placing::PinRef;

Place place_in_units(pcb::Vec at, double unit) {
    return {static_cast<double>(at.x) / unit, static_cast<double>(at.y) / unit};
}

/// The wires that end on a pad which has moved or has another net.
Keys wires_left_behind(const State& state, const Assembly& changed) {
    const Assembly& before = state.document->assembly();
    const double unit = state.document->unit();
    std::vector<std::pair<std::string_view, Area>> pads;
    for (std::size_t k = 0; k < before.parts.size(); ++k) {
        const placing::Part& part = before.parts[k];
        for (std::size_t pin = 0; pin < part.pins.size(); ++pin) {
            const NetId net = part.pins[pin].net;
            if (net == pcb::no_net || (part.pose == changed.parts[k].pose && net == changed.parts[k].pins[pin].net))
                continue;
            Area& area = pads.emplace_back(before.nets[index(net)].name, Area{}).second;
            for (const pcb::Figure& copper : part.pins[pin].copper)
                for (const pcb::Vec corner : {part.pose(copper).box().low, part.pose(copper).box().high})
                    area.include(place_in_units(corner, unit));
        }
    }
    Keys wires;
    for (const Shape& shape : state.scene->shapes) {
        if (!shape.is_wiring() || shape.net < 0) continue;
        const std::span<const Scene::Corner> corners = state.scene->corners_of(shape);
        for (const auto& [net, area] : pads)
            for (const auto [x, y] : {corners.front(), corners.back()})
                if (area.meets({x, y, x, y}) && net == state.scene->nets[shape.net].name) wires.insert(shape.id);
    }
    return wires;
}

State with_parts(const State& state, const Assembly& changed, const std::string& label) {
    State next = state_of({state.document->with_assembly(changed), state.locks, label});
    const Keys loose = loose_wires(state, {});
    Keys doomed = wires_left_behind(state, changed);
    std::int64_t count = 0;
    for (;; doomed.clear()) {
        for (const Finding& fault : new_violations(*state.scene, *next.scene)) {
            if (!loose.contains(fault.culprit)) throw Refusal("a locked wire is in the way: " + fault.text, fault.from);
            doomed.insert(fault.culprit);
        }
        if (doomed.empty()) break;
        if (std::ranges::any_of(doomed, [&](Key key) { return !loose.contains(key); }))
            throw Refusal("a locked wire ends on it");
        count += std::ssize(doomed);
        next = state_of({next.document->without(doomed), state.locks, label});
    }
    if (count > 0) next.label += ", and delete " + counted(count, "wire");
    return next;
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
    if (old.hold == placing::Hold::wired) throw Refusal("a locked wire ends on " + old.name);
    if (old.hold != placing::Hold::none || state.locks.contains(state.scene->parts[part].key))
        throw Refusal(old.name + " is locked");
    if (turns % 4 != 0 && !old.may_turn) throw Refusal(old.name + " may not turn");
    const auto on_grid = [&](double step) {
        return std::llround(step * state.document->unit() / static_cast<double>(before.grid)) * before.grid;
    };
    Assembly changed = before;
    placing::Pose& pose = changed.parts[part].pose;
    pose.at = pose.at + pcb::Vec{on_grid(by.x), on_grid(by.y)};
    if (turns % 4 != 0) pose.degrees = std::fmod(pose.degrees + 90 * (turns % 4 + 8), 360);
    if (pose == old.pose) throw Refusal("that is where it lies");

    std::vector<bool> chosen(before.parts.size());
    chosen[part] = true;
    if (const std::vector<placing::PlacementFault> faults = check_placement(changed, chosen); !faults.empty())
        throw Refusal(describe(changed, faults[0]), place_in_units(pose.at, state.document->unit()));
    return with_parts(state, changed, (pose.at == old.pose.at ? "turn " : "move ") + old.name);
}

State swap_pins(const State& state, Place a, Place b) {
    const Assembly& before = state.document->assembly();
    const PinRef first = pin_at(*state.document, a);
    const PinRef second = pin_at(*state.document, b);
    const auto name_of = [&](PinRef pin) { return before.parts[pin.part].name + "-" + before.pin(pin).name; };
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
