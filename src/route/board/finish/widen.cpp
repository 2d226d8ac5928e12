#include "route/board/finish/moves.h"

namespace weft::pcb::finishing {

void widen(Draft& draft, RunId id) {
    NetGraph& graph = draft.graph;
    const Nanometres full = draft.board.width(graph.net, graph.runs[id].layer);
    if (graph.runs[id].width >= full) return;
    Run wide = graph.runs[id];
    wide.width = full + full % 2;
    if (!draft.fits(id, wide, wide.path)) return;
    graph.remove(id);
    graph.add(wide);
    for (const JointId end : wide.ends) graph.tidy(end);
}

}  // namespace weft::pcb::finishing
