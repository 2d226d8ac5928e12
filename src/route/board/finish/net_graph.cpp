#include "route/board/finish/net_graph.h"

#include <algorithm>
#include <utility>

namespace weft::pcb::finishing {

const PadFrame* Joint::frame_on(int layer) const {
    const auto found =
        std::find_if(frames.begin(), frames.end(), [&](const PadFrame& frame) { return frame.layer() == layer; });
    return found == frames.end() ? nullptr : &*found;
}

JointId NetGraph::add(Joint joint) {
    joints.push_back(std::move(joint));
    return static_cast<JointId>(joints.size() - 1);
}

RunId NetGraph::add(Run run) {
    const auto id = static_cast<RunId>(runs.size());
    run.box = box_round(run.path);
    runs.push_back(std::move(run));
    for (const JointId end : runs[id].ends) {
        joints[end].runs.push_back(id);
        wake(end);
    }
    return id;
}

void NetGraph::remove(RunId id) {
    runs[id].path.clear();
    for (const JointId end : runs[id].ends) {
        std::erase(joints[end].runs, id);
        wake(end);
    }
}

void NetGraph::wake(JointId id) {
    for (const RunId run : joints[id].runs) runs[run].is_awake = true;
}

void NetGraph::set_path(RunId id, Path path) {
    Run& run = runs[id];
    for (const JointId end : run.ends)
        if (!joints[end].is_pad()) wake(end);
    run.is_awake = true;
    run.box = box_round(path);
    run.path = std::move(path);
}

void NetGraph::start_at(RunId id, JointId end) {
    Run& run = runs[id];
    if (run.ends[0] == end) return;
    std::swap(run.ends[0], run.ends[1]);
    std::reverse(run.path.begin(), run.path.end());
}

JointId NetGraph::split(RunId id, std::size_t corner, Vec at) {
    const JointId middle = add(Joint{at});
    const Run whole = runs[id];
    remove(id);
    Run part = whole;
    part.ends = {whole.ends[0], middle};
    splice(whole.path, corner, {at}, whole.path.size(), part.path);
    add(part);
    part.ends = {middle, whole.ends[1]};
    splice(whole.path, 0, {at}, corner, part.path);
    add(part);
    return middle;
}

void NetGraph::fuse(JointId id) {
    const RunId first = joints[id].runs[0];
    const RunId second = joints[id].runs[1];
    start_at(first, runs[first].other_end(id));
    start_at(second, id);
    Run both = runs[first];
    both.ends[1] = runs[second].ends[1];
    for (const Vec at : runs[second].path) extend(both.path, at);
    remove(first);
    remove(second);
    add(std::move(both));
}

void NetGraph::tidy(JointId id) {
    Joint& joint = joints[id];
    if (joint.is_pad() || joint.is_pinned || !joint.planes.empty()) return;
    const auto is_on_first_layer = [&](RunId run) { return runs[run].layer == runs[joint.runs[0]].layer; };
    if (!std::all_of(joint.runs.begin(), joint.runs.end(), is_on_first_layer)) return;
    joint.padstacks.clear();

    const auto point = std::find_if(joint.runs.begin(), joint.runs.end(),
                                    [&](RunId run) { return runs[run].path.size() == 1 || joint.runs.size() == 1; });
    if (point != joint.runs.end()) {
        const JointId heir = runs[*point].other_end(id);
        remove(*point);
        for (const RunId run : std::exchange(joint.runs, {})) {
            std::replace(runs[run].ends.begin(), runs[run].ends.end(), id, heir);
            joints[heir].runs.push_back(run);
        }
        tidy(heir);
    } else if (joint.runs.size() == 2 && runs[joint.runs[0]].width == runs[joint.runs[1]].width) {
        fuse(id);
    }
}

double NetGraph::length() const {
    double sum = 0;
    for (const Run& run : runs) sum += path_length(run.path);
    return sum;
}

Wiring NetGraph::wiring() const {
    Wiring wiring;
    for (const Run& run : runs)
        if (run.path.size() > 1) wiring.tracks.push_back({net, run.layer, run.width, run.path});
    for (const Joint& joint : joints)
        for (const std::uint32_t padstack : joint.padstacks) wiring.vias.push_back({net, padstack, joint.at});
    return wiring;
}

}  // namespace weft::pcb::finishing
