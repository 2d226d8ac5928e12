#include "route/board/search/searcher.h"

namespace weft::pcb {
namespace {

/// A step has one of eight ways, and a via one of the layers.
constexpr int ways = 8 + most_layers;
/// What a search costs before its first step, in nodes.
constexpr std::int64_t work_to_start = 300;
/// In nodes, between two pauses. Shorter slices share the work more evenly, and cost more changes of stack and cache.
constexpr std::int64_t slice = 4096;

int way_of(const Edge& edge) {
    for (int way = 0; way < 8; ++way)
        if (edge.a.x + step_x[way] == edge.b.x && edge.a.y + step_y[way] == edge.b.y) return way;
    return 8 + edge.b.layer;
}

}  // namespace

Searcher::Searcher(PathSearch& search, JobId job, Pause pause, std::string_view known)
    : search_(search), job_(job), pause_(std::move(pause)), known_(known) {}

FoundPath Searcher::find(const Judge& judge, const PathRequest& request) {
    spend(work_to_start);
    try {
        if (!known_.rest().empty()) {
            FoundPath path = recall(judge, request);
            spend(path.work);
            return path;
        }
    } catch (const BadPacking&) {
        known_ = Unpacker({});
    }
    FoundPath path = search(judge, request);
    note(path);
    return path;
}

FoundPath Searcher::search(const Judge& judge, const PathRequest& request) {
    search_.begin(judge, request);
    FoundPath path;
    for (bool has_ended = false; !has_ended;) {
        if (!goes_on_) return {FoundPath::Result::given_up};
        const std::int64_t before = path.work;
        has_ended = search_.advance(path, slice - work_ % slice);
        spend(path.work - before);
    }
    return path;
}

void Searcher::spend(std::int64_t work) {
    const std::int64_t slices_before = work_ / slice;
    work_ += work;
    for (std::int64_t left = work_ / slice - slices_before; left > 0 && pause_ && goes_on_; --left) goes_on_ = pause_();
}

void Searcher::note(const FoundPath& path) {
    pack(trail_, static_cast<int>(path.result));
    pack(trail_, path.work);
    if (path.result != FoundPath::Result::found) return;
    for (const std::int64_t number : std::initializer_list<std::int64_t>{
             path.source, path.target, path.end.x, path.end.y, path.end.layer, std::ssize(path.edges)})
        pack(trail_, number);
    for (const Edge& edge : path.edges) pack(trail_, edge.size * ways + way_of(edge));
}

FoundPath Searcher::recall(const Judge& judge, const PathRequest& request) {
    Unpacker& bytes = known_;
    FoundPath path{static_cast<FoundPath::Result>(bytes.below(3))};
    path.work = bytes.below<std::int64_t>(std::int64_t{1} << 32U);
    if (path.result != FoundPath::Result::found) return path;
    const Vec size = judge.state.lattice().size();
    const Kit& kit = *judge.task.kit;
    path.source = bytes.below(request.sources.size());
    path.target = bytes.below(request.targets.size() + request.pours.size());
    Node node = path.end = {bytes.below<int>(size.x), bytes.below<int>(size.y),
                            bytes.below<int>(judge.state.board().layers.size())};
    for (auto left = bytes.below<std::size_t>(bytes.rest().size() + 1); left > 0; --left) {
        const int code = bytes.below<int>(Kit::most_vias * ways);
        const int way = code % ways;
        const Edge edge{node, way < 8 ? Node{node.x + step_x[way], node.y + step_y[way], node.layer} : node.on(way - 8),
                        static_cast<std::uint8_t>(code / ways)};
        const bool has_size = way < 8 ? edge.size < kit.wires.size() && kit.wires[edge.size].radii[node.layer] > 0
                                      : edge.is_via() && edge.size < kit.vias.size() &&
                                            has_layer(kit.vias[edge.size].like.layers, edge.b.layer);
        if (!has_size || !request.window.meets({edge.b.steps(), edge.b.steps()})) throw BadPacking();
        node = path.edges.emplace_back(edge).b;
    }
    if (node != request.sources[path.source].node ||
        (path.target < request.targets.size() && request.targets[path.target].node != path.end))
        throw BadPacking();
    return path;
}

}  // namespace weft::pcb
