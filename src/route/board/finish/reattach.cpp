#include <algorithm>
#include <tuple>
#include <utility>

#include "route/board/finish/moves.h"

namespace weft::pcb::finishing {
namespace {

/// Of the ways that would be better, only so many are tested for room.
constexpr std::size_t most_tested_ways = 12;
/// Copper that is more runs away than this is seldom near, and a large net has much of it.
constexpr std::size_t most_runs_searched = 48;

/// Finds a better place for the start of a run.
class Reattacher {
public:
    Reattacher(Draft& draft, RunId id)
        : draft_(draft), graph_(draft.graph), id_(id), run_(graph_.runs[id]), present_(draft.cost(id, run_.path)) {
        const Joint& start = graph_.joints[run_.ends[0]];
        if (start.is_bare() && draft.crowds_pad(draft.spot_of(start, start.at))) present_ += draft.bend_cost();
        for (std::size_t k = 0; k < run_.path.size(); ++k)
            budgets_.push_back(present_ - draft.least_gain() - draft.shape_cost(run_, std::span(run_.path).subspan(k)));
        fork_.runs.resize(3, none);
    }

    bool reattach() {
        list_offers();
        std::stable_sort(offers_.begin(), offers_.end(),
                         [](const Offer& p, const Offer& q) { return p.cost < q.cost; });
        offers_.resize(std::min(offers_.size(), most_tested_ways));
        Run shape{run_.ends, run_.layer, run_.width, {}};
        for (Offer& offer : offers_) {
            shape.ends[0] = offer.target.joint;
            const Vec at = offer.path[0];
            if (offer.target.joint == none &&
                draft_.crowds_pad(Stroke::wire(at, at, run_.radius(), run_.layer, graph_.net)))
                continue;
            if (!draft_.fits(id_, shape, offer.path)) continue;
            const JointId left = run_.ends[0];
            graph_.remove(id_);
            if (offer.target.joint == none) shape.ends[0] = graph_.split(offer.target.run, offer.target.corner, at);
            shape.path = std::move(offer.path);
            graph_.add(std::move(shape));
            graph_.tidy(left);
            return true;
        }
        return false;
    }

private:
    /// A joint, or else the segment of a run that ends in that corner.
    struct Target {
        JointId joint = none;
        RunId run = none;
        std::size_t corner = 0;
    };

    struct Offer {
        double cost = 0;
        Target target;
        Path path;
    };

    /// Walks the tree from the run's start, so that every target keeps the net in one piece.
    void list_offers() {
        std::vector<std::pair<JointId, RunId>> reached{{run_.ends[0], id_}};
        for (std::size_t next = 0; next < reached.size() && next < most_runs_searched; ++next) {
            const auto [joint, came_by] = reached[next];
            if (next > 0) offer_joint(joint);
            for (const RunId run : graph_.joints[joint].runs) {
                if (run == came_by) continue;
                offer_run(run);
                reached.emplace_back(graph_.runs[run].other_end(joint), run);
            }
        }
    }

    void offer_joint(JointId id) {
        const Joint& joint = graph_.joints[id];
        Vec at = joint.at;
        if (joint.is_pad()) {
            const PadFrame* frame = joint.frame_on(run_.layer);
            if (frame == nullptr || dogleg_length(frame->centre() - run_.path.back()) > present_ ||
                !frame->holds(frame->centre(), run_.radius()))
                return;
            at = frame->centre();
        } else {
            const auto is_on_layer = [&](RunId run) { return graph_.runs[run].layer == run_.layer; };
            if (!joint.is_via() || std::none_of(joint.runs.begin(), joint.runs.end(), is_on_layer)) return;
        }
        for (std::size_t k = 1; k < run_.path.size(); ++k) offer_ways({id}, at, k);
    }

    void offer_run(RunId id) {
        const Run& trunk = graph_.runs[id];
        if (trunk.layer != run_.layer || trunk.width < run_.width) return;
        const Nanometres stub = draft_.stub_of(run_);
        for (std::size_t k = 1; k < run_.path.size(); ++k) {
            const Vec from = run_.path[k];
            if (!trunk.box.grown(std::llround(budgets_[k])).meets({from, from})) continue;
            for (std::size_t corner = 1; corner < trunk.path.size(); ++corner) {
                const Vec a = trunk.path[corner - 1];
                const Vec b = trunk.path[corner];
                if (!is_octilinear(b - a) || squared_distance(from, a, b) > budgets_[k] * budgets_[k]) continue;
                if (corner + 1 < trunk.path.size()) offer_ways({none, id, corner}, b, k);
                // Square on to the trunk: all the way, or only for a stub.
                const Vec heading = heading_of(b - a);
                const Nanometres foot = draft_.on_grid(dot(from - a, heading) / dot(heading, heading));
                const Nanometres aside = std::max<Nanometres>(0, steps_in(from - (a + heading * foot)) - stub);
                for (const Nanometres steps : {foot, foot - aside, foot + aside}) {
                    if (steps > 0 && steps < steps_in(b - a)) offer_ways({none, id, corner}, a + heading * steps, k);
                    if (aside == 0) break;
                }
            }
        }
    }

    double start_cost(const Target& target) const {
        if (target.joint != none) return draft_.end_cost(id_, graph_.joints[target.joint], {trial_});
        const Path& trunk = graph_.runs[target.run].path;
        const Vec at = trial_[0];
        const Vec way = trial_[1] - at;
        return draft_.exit_cost(run_, fork_, {trial_}) + draft_.angle_cost(fork_, way, trunk[target.corner - 1] - at) +
               draft_.angle_cost(fork_, way, trunk[target.corner + (at == trunk[target.corner] ? 1 : 0)] - at);
    }

    void offer_ways(const Target& target, Vec at, std::size_t rejoins) {
        if (dogleg_length(run_.path[rejoins] - at) > budgets_[rejoins]) return;
        for_each_dogleg(at, run_.path[rejoins], [&](Vec corner) {
            splice(run_.path, 0, {at, corner}, rejoins, trial_);
            if (trial_.size() < 2) return;
            const double cost = draft_.shape_cost(run_, trial_) + start_cost(target) +
                                draft_.end_cost(id_, graph_.joints[run_.ends[1]], {trial_, true});
            if (cost < present_ - draft_.least_gain()) offers_.push_back({cost, target, trial_});
        });
    }

    Draft& draft_;
    NetGraph& graph_;
    RunId id_;
    const Run& run_;
    double present_;
    std::vector<double> budgets_;  ///< what a way to each corner may cost
    Joint fork_;                   ///< stands for one that is not made yet
    Path trial_;
    std::vector<Offer> offers_;
};

}  // namespace

void reattach(Draft& draft, RunId id) {
    NetGraph& graph = draft.graph;
    if (!draft.board.nets[index(graph.net)].chain.empty()) return;
    for (const JointId end : std::array(graph.runs[id].ends)) {
        // What leads to a pinned joint stays, so a run that left it would double that.
        if (graph.joints[end].runs.size() < 2 || graph.joints[end].is_pinned) continue;
        graph.start_at(id, end);
        if (Reattacher(draft, id).reattach()) return;
    }
}

}  // namespace weft::pcb::finishing
