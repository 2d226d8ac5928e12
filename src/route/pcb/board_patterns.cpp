#include "route/pcb/board_patterns.h"

#include <algorithm>
#include <optional>

#include "kernels/independent_set.h"
#include "kernels/parallel.h"

namespace weft::pcb {
namespace {

/// Of each connection on each layer, the shortest.
constexpr std::size_t most_candidates = 4;
/// Of each pad, those that lead best towards the other.
constexpr std::size_t most_accesses = 2;
/// In steps, how far a candidate with four bends swings out.
constexpr std::array<Nanometres, 6> swings{4, -4, 10, -10, 16, -16};
/// In steps. A longer wire that is fixed so early stands in the way of more than it spares.
constexpr std::size_t longest = 200;
/// Cells at either end that are not claimed, as the wires of one net meet there.
constexpr std::size_t shared_cells = 2;
constexpr int full_weight = 1000;

struct Candidate {
    std::uint32_t job = 0;
    std::uint32_t link = 0;
    SharedBranch branch;
};

/// The corners of the ways from `from` to `to`, in steps.
std::vector<std::vector<Vec>> shapes_between(Vec from, Vec to) {
    const Vec middle{(from.x + to.x) / 2, (from.y + to.y) / 2};
    std::vector<std::vector<Vec>> shapes{{dogleg_corner(from, to), to},
                                         {dogleg_corner(to, from), to},
                                         {dogleg_corner(from, middle), middle, dogleg_corner(to, middle), to},
                                         {dogleg_corner(middle, from), middle, dogleg_corner(middle, to), to}};
    const bool is_level = std::abs(to.x - from.x) > std::abs(to.y - from.y);
    for (const Nanometres swing : swings) {
        const Vec out = is_level ? Vec{middle.x, (swing > 0 ? std::max(from.y, to.y) : std::min(from.y, to.y)) + swing}
                                 : Vec{(swing > 0 ? std::max(from.x, to.x) : std::min(from.x, to.x)) + swing, middle.y};
        shapes.push_back({dogleg_corner(out, from), out, dogleg_corner(out, to), to});
    }
    return shapes;
}

class CandidateLister {
public:
    CandidateLister(const Terrain& terrain, std::uint32_t job, LayerSet layers)
        : terrain_(terrain), net_(terrain.nets[job]), maker_(terrain, net_), job_(job), layers_(layers) {}

    std::vector<Candidate> list() const {
        std::vector<Candidate> found;
        if (!takes_patterns(terrain_.board, net_)) return found;
        std::uint32_t link = 0;
        for (const TreeEdge edge : shortest_links(net_)) {
            for (int layer = 0; layer < std::ssize(terrain_.board.layers); ++layer)
                if (has_layer(layers_, layer))
                    for (SharedBranch& branch : between(net_.terminals[edge.a], net_.terminals[edge.b], layer))
                        found.push_back({job_, link, std::move(branch)});
            ++link;
        }
        return found;
    }

private:
    std::vector<const Access*> best_accesses(const NetIslands::Terminal& terminal, int layer, Vec aim) const {
        std::vector<const Access*> found;
        for (const Access& access : terminal.accesses)
            if (access.layer == layer && access.radius == terrain_.map_of(net_.net).radius(layer))
                found.push_back(&access);
        // Of two in one direction, the one that is clear of the pad.
        const auto detour = [&](const Access* access) { return 0.9 * access->length() + length_of(aim - access->end); };
        std::stable_sort(found.begin(), found.end(),
                         [&](const Access* a, const Access* b) { return detour(a) < detour(b); });
        found.resize(std::min(found.size(), most_accesses));
        return found;
    }

    /// Empty if the design is in the way.
    std::vector<Node> walk(Node start, const std::vector<Vec>& corners) const {
        const Lattice& lattice = terrain_.lattice;
        const Node first = lattice.plane_of(start) * lattice.spots();
        std::vector<Node> nodes{start};
        Vec at = lattice.steps_of(start);
        for (const Vec corner : corners)
            while (at != corner) {
                at = at + heading_of(corner - at);
                nodes.push_back(first + lattice.spot(static_cast<int>(at.x), static_cast<int>(at.y)));
                if (nodes.size() > longest || !terrain_.map_of(net_.net).is_open_to(nodes.back(), net_.net)) return {};
            }
        return nodes;
    }

    std::vector<SharedBranch> between(const NetIslands::Terminal& a, const NetIslands::Terminal& b, int layer) const {
        std::vector<SharedBranch> found;
        for (const Access* from : best_accesses(a, layer, b.shape.at))
            for (const Access* to : best_accesses(b, layer, a.shape.at))
                for (const auto& corners :
                     shapes_between(terrain_.lattice.steps_of(from->node), terrain_.lattice.steps_of(to->node))) {
                    std::vector<Node> nodes = walk(from->node, corners);
                    if (nodes.empty()) continue;
                    SharedBranch branch = maker_.make({{{a.island, from}, {b.island, to}}}, std::move(nodes));
                    const auto is_same = [&](const SharedBranch& other) { return other->strokes == branch->strokes; };
                    if (std::none_of(found.begin(), found.end(), is_same)) found.push_back(std::move(branch));
                }
        std::stable_sort(found.begin(), found.end(),
                         [](const auto& p, const auto& q) { return p->length < q->length; });
        found.resize(std::min(found.size(), most_candidates));
        std::erase_if(found, [&](const SharedBranch& branch) {
            return !std::all_of(branch->strokes.begin(), branch->strokes.end(),
                                [&](const Stroke& stroke) { return terrain_.obstacles.allows(stroke); });
        });
        return found;
    }

    const Terrain& terrain_;
    const NetIslands& net_;
    BranchMaker maker_;
    std::uint32_t job_;
    LayerSet layers_;
};

/// Candidates conflict where they pass one cell, which is a guess, or serve one connection.
ConflictGraph conflicts_of(const Lattice& lattice, std::uint32_t layers, const std::vector<Candidate>& candidates) {
    const auto columns = static_cast<std::uint32_t>(lattice.cell_columns());
    std::vector<Claim> claims;
    std::uint32_t own_track = layers * lattice.cells() / columns;
    for (std::uint32_t k = 0; k < candidates.size(); ++k) {
        if (k > 0 && (candidates[k].job != candidates[k - 1].job || candidates[k].link != candidates[k - 1].link))
            ++own_track;
        claims.push_back({k, own_track, 0, 0});
        const std::vector<Node>& nodes = candidates[k].branch->nodes;
        const std::size_t skipped = shared_cells * Lattice::cell_side;
        for (std::size_t position = skipped; position + skipped < nodes.size(); ++position) {
            const std::uint32_t cell = nodes[position] / Lattice::per_cell;
            if (claims.back().track != cell / columns)
                claims.push_back({k, cell / columns, cell % columns, cell % columns});
            claims.back().first = std::min(claims.back().first, cell % columns);
            claims.back().last = std::max(claims.back().last, cell % columns);
        }
    }
    return {static_cast<std::uint32_t>(candidates.size()), own_track + 1, claims};
}

}  // namespace

bool takes_patterns(const Board& board, const NetIslands& net) {
    return net.pours.empty() && net.most_length <= 0 && board.nets[index(net.net)].most_path <= 0;
}

bool add_branch(BoardFabric& fabric, std::uint32_t job, SharedBranch branch) {
    NetRoute route = fabric.routes()[job];
    route.branches.push_back(std::move(branch));
    return fabric.place(ConnectionId{job}, std::move(route));
}

void route_patterns(BoardFabric& fabric, Plan& plan) {
    const Terrain& terrain = fabric.terrain();
    std::vector<std::vector<Candidate>> by_job(fabric.size());
    for_each_index(by_job.size(), 4, [&](std::size_t job) {
        by_job[job] = CandidateLister(terrain, job, fabric.first_layers(static_cast<ConnectionId>(job))).list();
        const std::vector<std::uint32_t> pieces = pieces_of(terrain.nets[job], fabric.routes()[job]);
        std::erase_if(by_job[job], [&](const Candidate& each) {
            return pieces[each.branch->ends[0].island] == pieces[each.branch->ends[1].island];
        });
    });
    std::vector<Candidate> candidates;
    for (std::vector<Candidate>& part : by_job) std::move(part.begin(), part.end(), std::back_inserter(candidates));
    plan.record("patterns", {std::ssize(candidates), "candidates"});

    const ConflictGraph conflicts = conflicts_of(terrain.lattice, terrain.board.layers.size(), candidates);
    plan.record("conflicts", {static_cast<std::int64_t>(conflicts.edge_count()), "edges"});

    std::vector<std::int32_t> weights;
    weights.reserve(candidates.size());
    for (const Candidate& each : candidates)
        weights.push_back(std::max(
            1, full_weight - static_cast<int>(each.branch->length / static_cast<double>(terrain.lattice.pitch()))));
    const Selection selection =
        select_heaviest(conflicts, weights, {1, plan.has(Stage::local_search) ? 2U : 0U, plan.options().seed, false});
    fabric.forbid_sharing();
    std::int64_t placed = 0;
    for (const std::uint32_t vertex : selection.vertices)
        placed += add_branch(fabric, candidates[vertex].job, candidates[vertex].branch) ? 1 : 0;
    plan.record("select", {placed, "wires"});
}

}  // namespace weft::pcb
