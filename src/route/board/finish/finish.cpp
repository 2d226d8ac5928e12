#include "route/board/finish/finish.h"

#include <algorithm>
#include <iterator>
#include <limits>
#include <optional>
#include <utility>

#include "kernels/threads/batch_scheduler.h"
#include "route/board/finish/contacts.h"
#include "route/board/finish/moves.h"
#include "route/board/finish/trace_net.h"

namespace weft::pcb {
namespace {

using namespace finishing;

/// A wire of a bundle can only follow once its neighbour has moved, which takes a pass over the nets.
constexpr int most_passes = 6;
constexpr int most_taut_passes = 16;
/// Of all moves over one net, in one pass.
constexpr int most_rounds = 4;
/// The nets of a batch do not see each other move, and one that loses its room starts again.
constexpr BatchSizes batch_sizes{4, 64};

void rework(Draft& draft, bool pulls_taut) {
    NetGraph& graph = draft.graph;
    const auto is_there = [&](RunId id) { return !graph.runs[id].is_gone(); };
    for (int round = 0; round < most_rounds; ++round) {
        std::vector<RunId> awake;
        std::vector<JointId> joints;
        for (RunId id = 0; id < graph.runs.size(); ++id)
            if (const Run& run = graph.runs[id]; is_there(id) && run.is_awake) {
                awake.push_back(id);
                joints.insert(joints.end(), run.ends.begin(), run.ends.end());
            }
        std::sort(joints.begin(), joints.end());
        joints.erase(std::unique(joints.begin(), joints.end()), joints.end());

        for (const auto move : pulls_taut ? std::vector{pull_taut} : std::vector{pull_tight, widen, reattach})
            for (const RunId id : awake)
                if (is_there(id)) move(draft, id);
        // A via that slides might come to touch another link of a chain.
        if (!draft.board.nets[index(graph.net)].chain.empty()) continue;
        for (const auto move : pulls_taut ? std::vector{slide_taut} : std::vector{remove_via, slide_joint})
            for (const JointId id : joints) move(draft, id);
    }
}

/// The added copper of one net.
struct Version {
    Wiring wiring;
    std::vector<Stroke> strokes;
    std::optional<NetGraph> graph;  ///< from the first pass on
    std::vector<Hindrance> hindrances;
};

class Finisher {
public:
    Finisher(const Obstacles& design, const Surroundings& around, const Wiring& added)
        : board_(design.board()),
          obstacles_(design.without_wires()),
          planes_(around.planes),
          nets_(board_.nets.size()) {
        const Board& board = board_;
        for (const Wiring& fixed : {around.others, Wiring{around.rails, {}}})
            for (const Stroke& stroke : strokes_of(board, fixed)) obstacles_.add(stroke);
        for (const Stroke& room : around.rooms) obstacles_.add(room);
        for (const Track& rail : around.rails) nets_[index(rail.net)].rails.push_back(rail);
        for (const std::shared_ptr<const Pour>& pour : around.pours)
            nets_[index(pour->net)].pours.push_back(pour.get());
        for (const Track& track : added.tracks) nets_[index(track.net)].now.wiring.tracks.push_back(track);
        for (const Via& via : added.vias) nets_[index(via.net)].now.wiring.vias.push_back(via);
        for (const Obstacle& obstacle : obstacles_.fixed())
            if (obstacle.net != no_net) nets_[index(obstacle.net)].own.push_back(&obstacle);
        for (std::uint32_t k = 0; k < nets_.size(); ++k) {
            Version& now = nets_[k].now;
            now.strokes = strokes_of(board, now.wiring);
            for (const Stroke& stroke : now.strokes) obstacles_.add(stroke);
            // Moving a junction may lengthen the main path although it shortens the net.
            if (!now.strokes.empty() && board.nets[k].most_path == 0) order_.push_back(NetId{k});
            if (board.nets[k].most_length == 0) continue;
            nets_[k].most_length = 0;
            for (const Track& track : now.wiring.tracks) nets_[k].most_length += path_length(track.points);
        }
    }

    Wiring run(const std::function<bool()>& stop) {
        run_passes(most_passes, stop);
        if (board_.angles == Angles::any) {
            pulls_taut_ = true;
            for (NetState& net : nets_)
                if (net.now.graph)
                    for (Run& each : net.now.graph->runs) each.is_awake = true;
            run_passes(most_taut_passes, stop);
        }
        Wiring all;
        for (NetState& net : nets_) {
            std::move(net.now.wiring.tracks.begin(), net.now.wiring.tracks.end(), std::back_inserter(all.tracks));
            std::move(net.now.wiring.vias.begin(), net.now.wiring.vias.end(), std::back_inserter(all.vias));
        }
        return all;
    }

private:
    struct NetState {
        Version now;
        std::vector<const Obstacle*> own;
        std::vector<const Pour*> pours;
        std::vector<Track> rails;
        std::optional<PadContacts> contacts;
        double most_length = std::numeric_limits<double>::infinity();
        bool is_given_up = false;
    };

    void run_passes(int passes, const std::function<bool()>& stop) {
        for (int pass = 0; pass < passes; ++pass) {
            run_in_batches<NetId>(
                order_, [&](NetId net) { return propose(net); },
                [&](NetId net, std::optional<Version>& next) { return commit(net, next); }, stop, batch_sizes);
            std::reverse(order_.begin(), order_.end());
        }
    }

    bool is_still_there(const Stroke& stroke) const {
        const std::vector<Stroke>& strokes = nets_[index(stroke.net)].now.strokes;
        return std::binary_search(strokes.begin(), strokes.end(), stroke);
    }

    /// Wakes the runs that something no longer hinders. False if all sleep on.
    bool wake(Version& version) const {
        std::vector<Run>& runs = version.graph->runs;
        for (const Hindrance& each : version.hindrances)
            if (!runs[each.run].is_awake && !is_still_there(each.stroke)) runs[each.run].is_awake = true;
        std::erase_if(version.hindrances, [&](const Hindrance& each) { return runs[each.run].is_awake; });
        return std::any_of(runs.begin(), runs.end(), [](const Run& run) { return run.is_awake && !run.is_gone(); });
    }

    bool keeps_pads_joined(NetState& state, const Version& next) const {
        if (!state.contacts) state.contacts.emplace(obstacles_, next.graph->net, state.own, state.pours);
        const auto joined_by = [&](const std::vector<Stroke>& strokes) {
            std::vector<Stroke> all = strokes_of(board_, {state.rails, {}});
            all.insert(all.end(), strokes.begin(), strokes.end());
            return state.contacts->joined_pads(all);
        };
        const std::vector<std::uint32_t> after = joined_by(next.strokes);
        if (std::all_of(after.begin(), after.end(), [](std::uint32_t first) { return first == 0; })) return true;
        const std::vector<std::uint32_t> before = joined_by(state.now.strokes);
        for (std::size_t pad = 0; pad < before.size(); ++pad)
            if (after[pad] != after[before[pad]]) return false;
        return true;
    }

    /// Writes only to parts of its own net's state that no other net reads.
    std::optional<Version> propose(NetId net) {
        NetState& state = nets_[index(net)];
        if (state.is_given_up || (state.now.graph && !wake(state.now))) return std::nullopt;
        Version next{{}, {}, state.now.graph, state.now.hindrances};
        if (!next.graph) next.graph = trace_net(obstacles_, net, state.now.wiring, state.pours, state.rails);
        Draft draft(obstacles_, planes_, *next.graph, state.most_length, next.hindrances);
        rework(draft, pulls_taut_);
        next.wiring = next.graph->wiring();
        next.strokes = strokes_of(board_, next.wiring);
        if (next.strokes == state.now.strokes) return next;

        const std::vector<Stroke> drawn = without(next.strokes, state.now.strokes);
        state.is_given_up = !std::all_of(drawn.begin(), drawn.end(), [&](const Stroke& stroke) {
            return obstacles_.allows(stroke) && obstacles_.allows_size(stroke);
        }) || !keeps_pads_joined(state, next);
        return state.is_given_up ? std::nullopt : std::optional(std::move(next));
    }

    Fate commit(NetId net, std::optional<Version>& next) {
        if (!next) return Fate::dropped;
        Version& now = nets_[index(net)].now;
        const std::vector<Stroke> drawn = without(next->strokes, now.strokes);
        for (const Stroke& stroke : drawn)
            if (obstacles_.any_rival(stroke, [&](const Stroke& rival) { return rival.net != net; })) return Fate::lost;
        for (const Stroke& stroke : without(now.strokes, next->strokes)) obstacles_.remove(stroke);
        for (const Stroke& stroke : drawn) obstacles_.add(stroke);
        now = std::move(*next);
        return drawn.empty() ? Fate::dropped : Fate::committed;
    }

    const Board& board_;
    Obstacles obstacles_;
    LayerSet planes_;
    std::vector<NetState> nets_;
    std::vector<NetId> order_;
    bool pulls_taut_ = false;
};

}  // namespace

Wiring finish(const Obstacles& design, const Surroundings& around, const Wiring& added,
              const std::function<bool()>& stop) {
    return Finisher(design, around, added).run(stop);
}

}  // namespace weft::pcb
