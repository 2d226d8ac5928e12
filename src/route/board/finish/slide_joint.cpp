#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include "route/board/finish/moves.h"

namespace weft::pcb::finishing {
namespace {

/// The most segments of each run that give way when a joint moves.
constexpr std::size_t longest_change = 3;
/// In bends: what it is worth to get a via or fork away from a pad.
constexpr double beside_pad = 5;
constexpr int most_slides = 6;
/// Joints with more runs have too many ways to redraw them.
constexpr std::size_t most_arms = 4;

class Slider {
public:
    Slider(Draft& draft, JointId id) : draft_(draft), graph_(draft.graph), id_(id), joint_(graph_.joints[id]) {
        for (const RunId run : joint_.runs) graph_.start_at(run, id);
        arms_.resize(joint_.runs.size());
    }

    bool slide() {
        double present = 0;
        for (std::size_t arm = 0; arm < arms_.size(); ++arm) {
            arms_[arm].chosen = &path_of(arm);
            present += cost_of(arm, path_of(arm)) + angles_to_earlier(arm);
        }
        if (!is_neck() && draft_.crowds_pad(draft_.spot_of(joint_, joint_.at)))
            present += beside_pad * draft_.bend_cost();
        bound_ = present - draft_.least_gain();
        for (const auto& [least, at] : ranked_places()) {
            if (least >= bound_) break;
            if (draft_.has_room(id_, at) && list_options(at)) choose(0, 0);
        }
        if (best_.empty()) return false;
        joint_.at = best_[0][0];
        for (std::size_t arm = 0; arm < arms_.size(); ++arm) graph_.set_path(joint_.runs[arm], std::move(best_[arm]));
        return true;
    }

private:
    struct Option {
        double cost = 0;
        std::size_t rejoins = 0;  ///< the first corner that stays
        Vec corner;
        std::optional<bool> fits{};
    };

    struct Arm {
        std::vector<Option> options;  ///< cheapest first
        double least_after = 0;       ///< of all later arms together
        std::array<double, longest_change + 1> tail_costs{};
        Path trial;
        const Path* chosen = nullptr;
    };

    bool is_neck() const { return joint_.is_bare() && arms_.size() == 2; }
    const Run& run_of(std::size_t arm) const { return graph_.runs[joint_.runs[arm]]; }
    const Path& path_of(std::size_t arm) const { return run_of(arm).path; }
    std::size_t last_change(std::size_t arm) const { return std::min(longest_change, path_of(arm).size() - 1); }

    double cost_of(std::size_t arm, const Path& path) const {
        const Run& run = run_of(arm);
        return draft_.shape_cost(run, path) + draft_.exit_cost(run, joint_, {path}) +
               draft_.end_cost(joint_.runs[arm], graph_.joints[run.ends[1]], {path, true});
    }

    double angles_to_earlier(std::size_t arm) const {
        double cost = 0;
        for (std::size_t other = 0; other < arm; ++other)
            if (run_of(other).layer == run_of(arm).layer)
                cost += draft_.angle_cost(joint_, Course{*arms_[arm].chosen}.first_way(),
                                          Course{*arms_[other].chosen}.first_way());
        return cost;
    }

    /// Places along the runs, and where their lines meet.
    Path list_places() const {
        Path places;
        const Nanometres stub = draft_.stub_of(run_of(0));
        for (const Vec heading : headings) places.push_back(joint_.at + heading * stub);
        for (std::size_t arm = 0; arm < arms_.size(); ++arm) {
            const Path& path = path_of(arm);
            for (std::size_t k = 1; k <= last_change(arm); ++k) places.push_back(path[k]);
            if (path.size() < 2 || !is_octilinear(path[1] - path[0])) continue;
            const Vec heading = heading_of(path[1] - path[0]);
            for (double steps = static_cast<double>(steps_in(path[1] - path[0])) / 2; 4 * steps > stub; steps /= 2)
                places.push_back(path[0] + heading * draft_.on_grid(steps));
            places.push_back(path[0] - heading * draft_.on_grid(static_cast<double>(stub) / 2));
            for (std::size_t other = 0; other < arms_.size(); ++other)
                if (other != arm) add_meetings(path, path_of(other), places);
        }
        if (arms_.size() == 1 && path_of(0).size() > 1) {
            const Vec far = path_of(0).back();
            for (const Vec heading : headings)
                places.push_back(far + heading * draft_.on_grid(length_of(joint_.at - far) / length_of(heading)));
            add_meetings(path_of(0), path_of(0), places);
        }
        std::sort(places.begin(), places.end());
        places.erase(std::unique(places.begin(), places.end()), places.end());
        return places;
    }

    /// Where the lines of a path's first two segments meet the rays from another's first two corners.
    void add_meetings(const Path& path, const Path& other, Path& places) const {
        for (std::size_t k = 1; k < path.size() && k <= 2; ++k) {
            if (!is_octilinear(path[k] - path[k - 1])) continue;
            const Vec line = heading_of(path[k] - path[k - 1]);
            for (std::size_t corner = 1; corner < other.size() && corner <= 2; ++corner)
                for (const Vec ray : std::span(headings).first(4))
                    if (const double slant = cross(line, ray); slant != 0)
                        places.push_back(path[k] + line * draft_.on_grid(cross(other[corner] - path[k], ray) / slant));
        }
    }

    /// The places that may be better, by a cost that no choice of paths from there can beat.
    std::vector<std::pair<double, Vec>> ranked_places() {
        for (std::size_t arm = 0; arm < arms_.size(); ++arm)
            for (std::size_t k = 1; k <= last_change(arm); ++k)
                arms_[arm].tail_costs[k] = draft_.shape_cost(run_of(arm), std::span(path_of(arm)).subspan(k));
        std::vector<std::pair<double, Vec>> ranked;
        for (const Vec at : list_places()) {
            double least = 0;
            for (std::size_t arm = 0; arm < arms_.size(); ++arm) {
                double best = std::numeric_limits<double>::max();
                for (std::size_t k = 1; k <= last_change(arm); ++k) {
                    const Vec way = path_of(arm)[k] - at;
                    best = std::min(best, dogleg_length(way) + (is_octilinear(way) ? 0 : draft_.bend_cost()) +
                                              arms_[arm].tail_costs[k]);
                }
                least += best;
            }
            if (least < bound_ && at != joint_.at) ranked.emplace_back(least, at);
        }
        std::sort(ranked.begin(), ranked.end());
        return ranked;
    }

    /// False if they cannot be better than the best so far.
    bool list_options(Vec at) {
        at_ = at;
        double least = 0;
        for (std::size_t arm = arms_.size(); arm-- > 0;) {
            Arm& each = arms_[arm];
            each.options.clear();
            for (std::size_t k = 1; k <= last_change(arm); ++k)
                for_each_dogleg(at, path_of(arm)[k], [&](Vec corner) {
                    splice(path_of(arm), 0, {at, corner}, k, each.trial);
                    if (each.trial.size() > 1 || is_neck())
                        each.options.push_back({cost_of(arm, each.trial), k, corner});
                });
            if (each.options.empty()) return false;
            std::stable_sort(each.options.begin(), each.options.end(),
                             [](const Option& p, const Option& q) { return p.cost < q.cost; });
            each.least_after = least;
            least += each.options[0].cost;
        }
        return least < bound_;
    }

    /// Branch and bound over the arms' options.
    void choose(std::size_t arm, double so_far) {
        if (arm == arms_.size()) return keep_choice(so_far);
        Arm& each = arms_[arm];
        each.chosen = &each.trial;
        for (Option& option : each.options) {
            if (so_far + option.cost + each.least_after >= bound_) break;
            splice(path_of(arm), 0, {at_, option.corner}, option.rejoins, each.trial);
            const double cost = so_far + option.cost + angles_to_earlier(arm);
            if (cost + each.least_after >= bound_) continue;
            if (!option.fits) option.fits = draft_.fits(joint_.runs[arm], run_of(arm), each.trial, id_);
            if (*option.fits) choose(arm + 1, cost);
        }
    }

    void keep_choice(double cost) {
        double growth = 0;
        for (std::size_t arm = 0; arm < arms_.size(); ++arm)
            growth += path_length(arms_[arm].trial) - path_length(path_of(arm));
        if (!draft_.may_grow(growth)) return;
        bound_ = cost - draft_.least_gain();
        best_.clear();
        for (const Arm& arm : arms_) best_.push_back(arm.trial);
    }

    Draft& draft_;
    NetGraph& graph_;
    JointId id_;
    Joint& joint_;
    std::vector<Arm> arms_;  ///< one for each of the joint's runs
    Vec at_;
    double bound_ = 0;
    std::vector<Path> best_;
};

}  // namespace

void slide_joint(Draft& draft, JointId id) {
    const Joint& joint = draft.graph.joints[id];
    if (joint.is_pad() || joint.is_pinned) return;
    for (int slide = 0; slide < most_slides && !joint.runs.empty() && joint.runs.size() <= most_arms; ++slide) {
        if (!Slider(draft, id).slide()) break;
        draft.graph.tidy(id);
    }
}

}  // namespace weft::pcb::finishing
