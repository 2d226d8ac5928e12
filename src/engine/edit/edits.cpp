#include "engine/edit/edits.h"

#include <fmt/format.h>

#include <set>

#include "io/text/counted.h"

namespace weft::view {
namespace {

Keys selected_wires(const State& state, const Selection& selection) {
    if (!selection.words.empty()) return state.document->chosen(selection.words).wires;
    const std::set<std::int32_t> nets(selection.nets.begin(), selection.nets.end());
    Keys wires;
    for (const Shape& shape : state.scene->shapes)
        if (shape.is_wiring() &&
            (selection.is_empty() || selection.wires.contains(shape.id) || nets.contains(shape.net) ||
             (selection.region && selection.region->meets(shape.area))))
            wires.insert(shape.id);
    return wires;
}

Keys loose_wires(const State& state, const Selection& selection) {
    Keys wires = selected_wires(state, selection);
    for (const Shape& shape : state.scene->shapes)
        if (shape.is_wiring() && wires.contains(shape.id) && state.scene->is_locked(shape, state.locks))
            wires.erase(shape.id);
    return wires;
}

/// Such as "net A" or "3 nets".
std::string name_nets(const Scene& scene, const std::set<std::int32_t>& nets) {
    if (nets.size() != 1) return counted(nets.size(), "net");
    return *nets.begin() < 0 ? "no net" : "net " + scene.nets.at(*nets.begin()).name;
}

/// Such as "2 tracks and 1 via of net A".
std::string name_wires(const Scene& scene, const Keys& keys) {
    std::set<std::int32_t> nets;
    Keys vias;
    for (const Shape& shape : scene.shapes) {
        if (!shape.is_wiring() || !keys.contains(shape.id)) continue;
        nets.insert(shape.net);
        if (shape.kind == Kind::via && !scene.is_module) vias.insert(shape.id);
    }
    std::vector<std::string> kinds;
    if (keys.size() > vias.size())
        kinds.push_back(counted(keys.size() - vias.size(), scene.is_module ? "wire" : "track"));
    if (!vias.empty()) kinds.push_back(counted(vias.size(), "via"));
    return fmt::format("{} of {}", fmt::join(kinds, " and "), name_nets(scene, nets));
}

void require_unlocked(const State& state, std::int32_t net) {
    if (net >= 0 && state.locks.contains(state.scene->nets.at(net).key()))
        throw Refusal("net " + state.scene->nets[net].name + " is locked");
}

State patched(const State& state, const Change& change, std::string label) {
    return {{change.document, state.locks, std::move(label)},
            std::make_shared<Scene>(state.scene->patched(change.gone, change.drawn)),
            state.unjudged.value_or(Unjudged{state.scene})};
}

/// `deed` is such as "draw a wire of".
State judged(const State& state, const Change& change, const std::string& deed) {
    const Scene& scene = *state.scene;
    for (const std::int32_t net : change.nets) require_unlocked(state, net);
    std::set<std::int32_t> pushed;
    for (const Shape& shape : change.drawn.shapes)
        if (std::ranges::count(change.nets, shape.net) == 0) pushed.insert(shape.net);
    std::vector<std::string> own;
    for (const std::int32_t net : change.nets) own.push_back(name_nets(scene, {net}));
    State next = patched(state, change, fmt::format("{} {}", deed, fmt::join(own, " and ")));
    if (!pushed.empty()) next.label += ", and push " + name_nets(scene, pushed) + " aside";
    next.unjudged->adds_copper = true;
    return next;
}

}  // namespace

Probe probe(const State& state, Stroke stroke) {
    stroke.locks = state.locks;
    Probe found = state.document->probe(stroke);
    require_unlocked(state, found.net);
    return found;
}

State add_wire(const State& state, Stroke stroke) {
    stroke.locks = state.locks;
    return judged(state, state.document->with_wire(stroke), stroke.is_pair ? "draw" : "draw a wire of");
}

State add_via(const State& state, Place at, double reach, std::int32_t net) {
    return judged(state, state.document->with_via(at, reach, net), "add a via to");
}

State drag_wire(const State& state, const Drag& drag) {
    return judged(state, state.document->dragged(drag), "drag the wiring of");
}

/// Not judged: less copper is never a danger, and it is the way out of any violation.
State remove_wires(const State& state, const Selection& selection) {
    const Keys wires = selection.is_empty() ? Keys{} : loose_wires(state, selection);
    if (wires.empty()) throw Refusal("no wire is selected that is not locked");
    State next = patched(state, state.document->without(wires), "delete " + name_wires(*state.scene, wires));
    for (const Shape& shape : state.scene->shapes)
        if (shape.is_wiring() && wires.contains(shape.id)) next.unjudged->cut_nets.insert(shape.net);
    return next;
}

State set_lock(const State& state, const Selection& selection, bool is_locked) {
    const Scene& scene = *state.scene;
    if (selection.is_empty()) throw Refusal("nothing is selected");
    const Keys wires = selected_wires(state, selection);
    const std::optional<Change> change = state.document->with_locks(wires, is_locked);
    State next = change && !change->gone.empty() ? patched(state, *change, {}) : state;
    // The wires of a locked net stay locked.
    for (const Shape& shape : scene.shapes)
        if (!is_locked && selection.nets.empty() && shape.is_wiring() && wires.contains(shape.id) && shape.net >= 0 &&
            state.locks.contains(scene.nets[shape.net].key()))
            throw Refusal("all of net " + scene.nets[shape.net].name + " is locked: select the whole net to unlock it");

    Keys keys = change && is_locked ? Keys{} : is_locked ? selection.wires : wires;
    std::vector<std::string> names;
    if (!selection.wires.empty()) names.push_back(name_wires(scene, selection.wires));
    if (!selection.nets.empty()) names.push_back(name_nets(scene, {selection.nets.begin(), selection.nets.end()}));
    for (const std::int32_t net : selection.nets) keys.insert(scene.nets.at(net).key());
    const auto holds = [&](const Document& document) {
        std::vector<placing::Hold> all;
        for (const std::uint32_t part : selection.parts) all.push_back(document.assembly().parts.at(part).hold);
        return all;
    };
    const DocumentPtr held =
        selection.parts.empty() ? nullptr : next.document->with_part_locks(selection.parts, is_locked);
    if (held && holds(*held) != holds(*next.document)) next = state_of({held, next.locks});
    for (const std::uint32_t part : selection.parts) {
        names.push_back(scene.parts.at(part).name);
        if (!held || !is_locked) keys.insert(scene.parts[part].key);
    }
    if (is_locked)
        next.locks.merge(keys);
    else
        std::erase_if(next.locks, [&](Key key) { return keys.contains(key); });
    const std::string what = fmt::to_string(fmt::join(names, " and "));
    if (next.locks == state.locks && next.document == state.document)
        throw Refusal(is_locked ? "nothing is left to lock of " + what : "no lock on " + what + " can be lifted here");
    next.label = (is_locked ? "lock " : "unlock ") + what;
    return next;
}

State with_locks_handed_over(const State& state) {
    Keys wires;
    for (const Shape& shape : state.scene->shapes)
        if (shape.is_wiring() && !shape.is_locked && state.scene->is_locked(shape, state.locks)) wires.insert(shape.id);
    const std::optional<Change> change = wires.empty() ? std::nullopt : state.document->with_locks(wires, true);
    return change ? state_of({change->document, state.locks}) : state;
}

Job job_for(const State& state, const Selection& selection) {
    const Scene& scene = *state.scene;
    Job job;
    job.words = selection.words;
    job.nets.assign(scene.nets.size(), selection.is_empty());
    for (const std::int32_t net :
         selection.words.empty() ? selection.nets : state.document->chosen(selection.words).nets)
        job.nets.at(net) = true;
    const Keys selected = loose_wires(state, selection);
    for (const Shape& shape : scene.shapes) {
        if (shape.is_wiring() && !selected.contains(shape.id)) job.pinned.insert(shape.id);
        if (shape.net >= 0 &&
            (shape.is_wiring() ? selected.contains(shape.id)
                               : shape.kind == Kind::open && selection.region && selection.region->meets(shape.area)))
            job.nets[shape.net] = true;
    }
    for (std::size_t k = 0; k < scene.nets.size(); ++k) {
        job.locked_nets.push_back(state.locks.contains(scene.nets[k].key()));
        if (job.locked_nets[k]) job.nets[k] = false;
    }
    return job;
}

}  // namespace weft::view
