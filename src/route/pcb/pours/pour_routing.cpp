#include "route/pcb/pours/pour_routing.h"

#include <utility>

#include "model/pcb/pours/pour.h"
#include "route/pcb/needless_wiring.h"

namespace weft::pcb {
namespace {

/// Of a time limit, for mending what the first routing cuts off.
constexpr double mending_share = 0.2;
/// The stitches of one pour may cut another.
constexpr int most_stitchings = 3;
constexpr int most_clearings = 3;
/// In wire pitches. It grows with each clearing.
constexpr Nanometres clearing_radius = 2;
constexpr int most_prunings = 2;

std::pair<std::int64_t, std::size_t> rank(const PouredBoard& state) {
    return {state.open_count(), state.added().vias.size()};
}

/// From each island to the one with the most pads.
std::vector<std::array<Vec, 2>> shortest_bridges(const NetIslands& net) {
    std::vector<int> pads(net.island_count);
    for (const NetIslands::Terminal& terminal : net.terminals) pads[terminal.island] += terminal.pad ? 1 : 0;
    const auto largest = static_cast<std::uint32_t>(std::max_element(pads.begin(), pads.end()) - pads.begin());
    std::vector<std::array<Vec, 2>> bridges(net.pad_islands, {Vec{}, Vec{2 * most_extent, 2 * most_extent}});
    for (const NetIslands::Terminal& from : net.terminals) {
        if (from.island == largest || from.island >= net.pad_islands) continue;
        std::array<Vec, 2>& bridge = bridges[from.island];
        for (const NetIslands::Terminal& to : net.terminals)
            if (to.island == largest && length_of(to.shape.at - from.shape.at) < length_of(bridge[1] - bridge[0]))
                bridge = {from.shape.at, to.shape.at};
    }
    bridges.erase(bridges.begin() + largest);
    return bridges;
}

/// Whether wires of other nets may run through the plane.
bool may_be_cut(const Board& board, const Plane& plane) {
    for (std::uint32_t k = 0; k < board.nets.size(); ++k)
        if (NetId{k} != plane.net && !board.nets[k].is_skipped &&
            has_layer(board.nets[k].wire_layers, plane.area.layer))
            return true;
    return false;
}

/// Pieces that new wires may cut still join what they join, but no wire can end in them.
Board without_landings(Board board) {
    for (Plane& plane : board.planes)
        if (plane.contacts && may_be_cut(board, plane)) plane.area.figure.rings = {{plane.area.figure.rings[0][0]}};
    return board;
}

class PourRouter {
public:
    PourRouter(const Board& design, Plan& plan, const NetRouter& route) : design_(design), plan_(plan), route_(route) {}

    Wiring run() {
        const PouredBoard bare = fill({});
        if (bare.open_count() == 0) return {};
        PouredBoard best = attempt(bare.board());
        Board safe = design_;
        const auto is_unsafe = [&](const Plane& plane) { return plane.filling && may_be_cut(design_, plane); };
        // Routed by wires among all others, no pad can be walled in, though the others have less room.
        if ((is_cut(best) || plan_.options().effort == Effort::best) && std::erase_if(safe.planes, is_unsafe) > 0 &&
            !plan_.must_stop()) {
            PouredBoard wired = attempt(PouredBoard(safe, {}).board());
            if (rank(wired) < rank(best)) best = std::move(wired);
            record("choose", best, {2, "attempts"});
        }
        return best.added();
    }

private:
    void record(std::string_view step, const PouredBoard& state, Yield yield) {
        plan_.count_open_with([open = state.open_count()] { return open; });
        plan_.record(step, std::move(yield));
    }

    PouredBoard fill(Wiring added) {
        PouredBoard state(design_, std::move(added));
        record("pour", state, {std::ssize(state.board().planes), "pieces"});
        return state;
    }

    bool is_cut(const PouredBoard& state) const {
        return std::any_of(state.open_nets().begin(), state.open_nets().end(),
                           [&](const NetIslands& net) { return is_poured(design_, net.net); });
    }

    PouredBoard attempt(const Board& board) {
        plan_.reserve(mending_share);
        Wiring added = route_(board, plan_);
        plan_.reserve(0);
        return pruned(mended(std::move(added)));
    }

    PouredBoard mended(Wiring added) {
        PouredBoard best = stitched(fill(std::move(added)));
        for (int round = 1; round <= most_clearings && is_cut(best) && !plan_.must_stop(); ++round) {
            const std::vector<bool> nets = nets_near_cuts(best, round * clearing_radius);
            PouredBoard next = stitched(rerouted(best, without_landings(best.without(nets)), nets));
            if (next.open_count() < best.open_count()) best = std::move(next);
        }
        return best;
    }

    /// Routes the marked nets, whose added wiring the board lacks, and what is open of the poured ones.
    PouredBoard rerouted(const PouredBoard& state, Board board, const std::vector<bool>& nets) {
        for (std::uint32_t k = 0; k < nets.size(); ++k)
            board.nets[k].is_skipped |= !nets[k] && !is_poured(design_, NetId{k});
        Wiring added = route_nets(board, plan_);
        for (const Track& track : state.added().tracks)
            if (!nets[index(track.net)]) added.tracks.push_back(track);
        for (const Via& via : state.added().vias)
            if (!nets[index(via.net)]) added.vias.push_back(via);
        return added == state.added() ? state : fill(std::move(added));
    }

    PouredBoard stitched(PouredBoard state) {
        for (int round = 0; round < most_stitchings && is_cut(state) && !plan_.must_stop(); ++round) {
            PouredBoard next = rerouted(state, state.board(), std::vector<bool>(design_.nets.size()));
            if (next.open_count() >= state.open_count()) break;
            state = std::move(next);
        }
        return state;
    }

    /// The other nets that have new wiring where a poured net is nearest to being joined.
    std::vector<bool> nets_near_cuts(const PouredBoard& state, Nanometres pitches) const {
        const std::vector<Stroke> strokes = strokes_of(design_, state.added());
        const auto reach = static_cast<double>(pitches * common_wire_pitch(design_));
        std::vector<bool> nets(design_.nets.size());
        const Board board = without_landings(state.board());
        for (const NetIslands& net : find_islands(board, Obstacles(board))) {
            if (!is_poured(design_, net.net)) continue;
            for (const auto& [from, to] : shortest_bridges(net))
                for (const Stroke& stroke : strokes)
                    if (stroke.net != net.net && distance_between(from, to, stroke.a, stroke.b) < reach)
                        nets[index(stroke.net)] = true;
        }
        // Plain wires would undo their coupling and meanders.
        for (const DifferentialPair& pair : design_.pairs)
            for (const NetId net : pair.nets) nets[index(net)] = false;
        for (const LengthGroup& group : design_.groups)
            for (const NetId net : group.nets) nets[index(net)] = false;
        return nets;
    }

    PouredBoard pruned(PouredBoard state) {
        const auto tracks = std::ssize(state.added().tracks);
        // What one net gives up lets the pours of others spread.
        for (int round = 0; round < most_prunings; ++round) {
            std::set<NetId> nets;
            for (const Plane& plane : state.board().planes)
                if (plane.contacts && design_.nets[index(plane.net)].chain.empty()) nets.insert(plane.net);
            Wiring needed = without_needless(state, nets);
            if (strokes_of(design_, needed) == strokes_of(design_, state.added())) break;
            PouredBoard next(design_, std::move(needed));
            if (next.open_count() > state.open_count()) break;
            state = std::move(next);
        }
        record("prune", state, {tracks - std::ssize(state.added().tracks), "tracks dropped"});
        return state;
    }

    const Board& design_;
    Plan& plan_;
    const NetRouter& route_;
};

}  // namespace

Wiring route_with_pours(const Board& board, Plan& plan, const NetRouter& route) {
    return has_pours(board) ? PourRouter(board, plan, route).run() : route(board, plan);
}

}  // namespace weft::pcb
