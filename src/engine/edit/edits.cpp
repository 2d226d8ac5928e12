#include "engine/edit/edits.h"

#include <set>
#include <string_view>

#include "io/text/counted.h"

namespace weft::view {
namespace {

State judged(const State& before, const DocumentPtr& document, const std::string& label) {
    State after = state_of({document, before.locks, label});
    if (const std::vector<Finding> faults = new_violations(*before.scene, *after.scene); !faults.empty())
        throw Refusal(faults[0].text, faults[0].from);
    return after;
}

}  // namespace

std::vector<Finding> new_violations(const Scene& before, const Scene& after) {
    std::set<std::pair<Key, std::string_view>> known;
    for (const Finding& fault : before.violations) known.emplace(fault.culprit, fault.text);
    std::vector<Finding> found;
    for (const Finding& fault : after.violations)
        if (!known.contains({fault.culprit, fault.text})) found.push_back(fault);
    return found;
}

Keys loose_wires(const State& state, const Selection& selection) {
    const std::set<std::int32_t> nets(selection.nets.begin(), selection.nets.end());
    Keys wires;
    for (const Shape& shape : state.scene->shapes) {
        if (!shape.is_wiring()) continue;
        const bool is_selected = selection.is_empty() || selection.wires.contains(shape.id) ||
                                 nets.contains(shape.net) || (selection.region && selection.region->meets(shape.area));
        if (is_selected && !state.scene->is_locked(shape, state.locks)) wires.insert(shape.id);
    }
    return wires;
}

State add_wire(const State& state, const Stroke& stroke) {
    return judged(state, state.document->with_wire(stroke), "draw a wire");
}

State add_via(const State& state, Place at, double reach, std::int32_t net) {
    return judged(state, state.document->with_via(at, reach, net), "add a via");
}

/// Not judged: less copper is never a danger, and it is the way out of any violation.
State remove_wires(const State& state, const Selection& selection) {
    const Keys wires = selection.is_empty() ? Keys{} : loose_wires(state, selection);
    if (wires.empty()) throw Refusal("nothing is selected that is not locked");
    return state_of({state.document->without(wires), state.locks, "delete " + counted(std::ssize(wires), "wire")});
}

State set_lock(const State& state, const Selection& selection, bool is_locked) {
    const Scene& scene = *state.scene;
    Keys keys = selection.wires;
    for (const std::int32_t net : selection.nets) keys.insert(scene.nets.at(net).key());
    for (const std::uint32_t part : selection.parts) keys.insert(scene.parts.at(part).key);
    State next = state;
    next.label = is_locked ? "lock" : "unlock";
    if (is_locked)
        next.locks.merge(keys);
    else
        std::erase_if(next.locks, [&](Key key) { return keys.contains(key); });
    if (next.locks == state.locks)
        throw Refusal(is_locked ? "it is locked already"
                                : "it has no lock of its own here: unlock its net, or unlock it in the design");
    return next;
}

}  // namespace weft::view
