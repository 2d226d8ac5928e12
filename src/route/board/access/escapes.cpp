#include "route/board/access/escapes.h"

#include <map>

#include "kernels/threads/parallel.h"
#include "route/board/access/dog_bones.h"
#include "route/board/grid/ball_grids.h"
#include "route/board/search/judge.h"

namespace weft::pcb {
namespace {

/// Any escape outweighs what one gains by leading outwards, which leaves free streets through the middle of the part.
constexpr int escape_weight = 100;
constexpr int outward_weight = 10;

class EscapePlanner {
public:
    explicit EscapePlanner(const BoardState& state) : state_(state), board_(state.board()) {
        for (JobId id = 0; id < state.job_count(); ++id) {
            const Job& job = state.job(id);
            for (std::size_t end = 0; job.ends && end < 2; ++end)
                for (const int net : {0, 1})
                    jobs_.try_emplace({board_.pairs[job.pair].nets[net], (*job.ends)[end].places[net]}, id);
            for (const Anchor& anchor : job.task->anchors)
                if (!job.ends) jobs_.try_emplace({job.task->net, anchor.at}, id);
        }
    }

    std::vector<DogBone> plan(const BallGrid& grid, std::uint64_t seed) const {
        std::vector<DogBone> candidates;
        for (const std::uint32_t ball : grid.balls) add_candidates(grid, ball, candidates);
        return choose_dog_bones(state_.obstacles(), candidates, seed);
    }

private:
    void add_candidates(const BallGrid& grid, std::uint32_t ball, std::vector<DogBone>& candidates) const {
        const Pad& pad = board_.pads[ball];
        const auto found = jobs_.find({pad.net, pad.at});
        if (found == jobs_.end()) return;
        const Job& job = state_.job(found->second);
        const Kit& kit = job.ends ? *job.lead_kits[job.task->net == pad.net ? 0 : 1] : *job.task->kit;
        const Task task{pad.net, &kit};
        const Judge judge{state_, task, found->second};
        const int layer = pad.figures[0].layer;
        Nanometres radius = kit.wires[0].radii[layer];
        for (const Kit::Wire& wire : kit.wires) radius = wire.radii[layer] > 0 ? wire.radii[layer] : radius;

        if (!is_behind_rim(board_, grid, pad, 2 * radius)) return;

        for (int corner = 0; corner < 4; ++corner) {
            const Vec way = rotated({grid.pitch / 2, grid.pitch / 2}, pad.degrees + 90.0 * corner);
            const Vec at = state_.tiles().place(state_.lattice().node_near(pad.at + way, layer));
            const Stroke wire = judge.wire(pad.at, at, radius, layer);
            if (!judge.allows(wire)) continue;
            // The smallest leaves the most room, and the search may still take a larger one.
            for (std::size_t size = kit.vias.size(); size-- > 0;) {
                const Kit::Via& kind = kit.vias[size];
                const Stroke via = judge.via(kind, at);
                if (kind.type != ViaType::through || !has_layer(via.layers, layer) || !judge.allows(via) ||
                    !state_.obstacles().allows_size(via) || !judge.pad_surcharge(via))
                    continue;
                const Vec outwards = heading_of(pad.at - grid.box.middle());
                const int leads_out = static_cast<int>(heading_of(way).x == outwards.x) +
                                      static_cast<int>(heading_of(way).y == outwards.y);
                candidates.push_back({ball, found->second, {wire, via}, escape_weight + outward_weight * leads_out});
                break;
            }
        }
    }

    const BoardState& state_;
    const Board& board_;
    std::map<std::pair<NetId, Vec>, JobId> jobs_;  ///< the first that starts at each pad
};

}  // namespace

std::int64_t plan_escapes(BoardState& state, std::uint64_t seed) {
    const std::vector<BallGrid> grids = find_ball_grids(state.board());
    const EscapePlanner planner(state);
    std::vector<std::vector<DogBone>> chosen(grids.size());
    for_each_task(grids.size(), [&](std::size_t k) { chosen[k] = planner.plan(grids[k], seed); });
    std::map<JobId, std::vector<Stroke>> held;
    std::int64_t count = 0;
    for (const std::vector<DogBone>& escapes : chosen)
        for (const DogBone& escape : escapes) {
            held[escape.job].insert(held[escape.job].end(), escape.strokes.begin(), escape.strokes.end());
            ++count;
        }
    for (auto& [job, strokes] : held) state.reserve(job, std::move(strokes));
    return count;
}

}  // namespace weft::pcb
