#include <algorithm>
#include <optional>
#include <utility>

#include "route/board/finish/moves.h"

namespace weft::pcb::finishing {
namespace {

bool has_copper_on(const Board& board, const Joint& joint, int layer, const Run& run, Vec end) {
    if (joint.is_via())
        return std::ranges::any_of(joint.padstacks, [&](std::uint32_t padstack) {
            return has_layer(layers_of(board.padstacks[padstack].figures), layer);
        });
    const PadFrame* frame = joint.frame_on(layer);
    return frame != nullptr && frame->holds(end, run.radius());
}

/// The run, which starts at the via, on another layer: as it lies, or else as a dogleg.
std::optional<Run> taken_to(Draft& draft, RunId id, int layer) {
    Run run = draft.graph.runs[id];
    const Nanometres width = draft.board.width(draft.graph.net, layer);
    if (!has_copper_on(draft.board, draft.graph.joints[run.ends[1]], layer, run, run.path.back())) return std::nullopt;
    run.layer = layer;
    run.width = width + width % 2;
    std::vector<Path> paths{run.path};
    for_each_dogleg(run.path.front(), run.path.back(),
                    [&](Vec corner) { splice(run.path, 1, {corner}, run.path.size() - 1, paths.emplace_back()); });
    for (Path& path : paths)
        if (draft.fits(id, run, path)) {
            run.path = std::move(path);
            return run;
        }
    return std::nullopt;
}

bool gather_on(Draft& draft, JointId via, int layer) {
    NetGraph& graph = draft.graph;
    std::vector<std::pair<RunId, Run>> moved;
    for (const RunId id : graph.joints[via].runs) {
        if (graph.runs[id].layer == layer) continue;
        graph.start_at(id, via);
        std::optional<Run> run = taken_to(draft, id, layer);
        if (!run) return false;
        moved.emplace_back(id, std::move(*run));
    }
    for (const auto& [id, run] : moved) {
        graph.remove(id);
        graph.add(run);
    }
    graph.tidy(via);
    for (const auto& [id, run] : moved) graph.tidy(run.ends[1]);
    return true;
}

}  // namespace

void remove_via(Draft& draft, JointId id) {
    const Joint& joint = draft.graph.joints[id];
    if (!joint.is_via() || joint.is_pinned || !joint.planes.empty()) return;
    LayerSet layers = 0;
    for (const RunId run : joint.runs) layers |= only_layer(draft.graph.runs[run].layer);
    for (layers &= ~draft.planes; layers != 0; layers &= layers - 1)
        if (gather_on(draft, id, std::countr_zero(layers))) return;
}

}  // namespace weft::pcb::finishing
