#include "route/board/finish/moves.h"

namespace weft::pcb::finishing {
namespace {

constexpr int most_taut_sweeps = 4;
/// How often the share by which a corner moves is halved.
constexpr int halvings = 7;

Vec part_way(const Draft& draft, Vec from, Vec to, double share) {
    return from + Vec{draft.on_grid(static_cast<double>(to.x - from.x) * share),
                      draft.on_grid(static_cast<double>(to.y - from.y) * share)};
}

/// The largest share below 1 that `works`, or 0. What is near the start is tried first, as most corners are held.
double largest_share(const auto& gains, const auto& works) {
    double good = 1.0 / (1 << halvings);
    while (good < 1 && !gains(good)) good *= 2;
    if (good >= 1 || !works(good)) return 0;
    double bad = 1;
    for (int halving = 0; halving < halvings; ++halving) {
        const double middle = (good + bad) / 2;
        (works(middle) ? good : bad) = middle;
    }
    return good;
}

bool has_acute_corner(const Path& path) {
    for (std::size_t k = 2; k < path.size(); ++k)
        if (dot(path[k] - path[k - 1], path[k - 1] - path[k - 2]) < 0) return true;
    return false;
}

class Tautener {
public:
    Tautener(Draft& draft, RunId id) : draft_(draft), id_(id), path_(draft.graph.runs[id].path) {}

    bool sweep() {
        const double before = path_length(path_);
        for (std::size_t from = 0; from + 2 < path_.size(); ++from)
            for (std::size_t to = path_.size() - 1; to > from + 1; --to) {
                splice(path_, from + 1, {}, to, trial_);
                if (!fits()) continue;
                draft_.graph.set_path(id_, trial_);
                break;
            }
        for (std::size_t corner = 1; corner + 1 < path_.size(); ++corner) {
            move_corner(corner, true, false);
            if (corner + 1 < path_.size()) move_corner(corner, false, true);
            if (corner + 1 < path_.size() && move_corner(corner, true, true)) ++corner;
        }
        return before - path_length(path_) >= draft_.least_gain();
    }

private:
    bool fits() { return trial_.size() > 1 && !has_acute_corner(trial_) && draft_.fits(id_, trial_); }

    /// Along the segment before it or after it. Along both, it becomes two corners, which must be worth a bend.
    bool move_corner(std::size_t corner, bool backwards, bool forwards) {
        const auto gains = [&](double share) {
            const Vec back = part_way(draft_, path_[corner], path_[corner - 1], share);
            const Vec ahead = part_way(draft_, path_[corner], path_[corner + 1], share);
            splice(path_, corner, {backwards ? back : ahead, forwards ? ahead : back}, corner + 1, trial_);
            return path_length(path_) - path_length(trial_) >=
                   (backwards && forwards ? draft_.bend_cost() / 4 : draft_.least_gain());
        };
        const double share = largest_share(gains, [&](double each) { return gains(each) && fits(); });
        if (share == 0 || !gains(share)) return false;
        draft_.graph.set_path(id_, trial_);
        return true;
    }

    Draft& draft_;
    RunId id_;
    const Path& path_;
    Path trial_;
};

}  // namespace

void pull_taut(Draft& draft, RunId id) {
    Tautener tautener(draft, id);
    for (int sweep = 0; sweep < most_taut_sweeps; ++sweep)
        if (!tautener.sweep()) {
            draft.graph.runs[id].is_awake = false;
            return;
        }
}

void slide_taut(Draft& draft, JointId id) {
    NetGraph& graph = draft.graph;
    Joint& joint = graph.joints[id];
    if (!joint.is_via() || joint.is_pinned || joint.runs.size() != 2) return;
    for (const RunId run : joint.runs) graph.start_at(run, id);
    const Path& first = graph.runs[joint.runs[0]].path;
    const Path& second = graph.runs[joint.runs[1]].path;
    if (first.size() < 2 || second.size() < 2) return;
    std::array<Path, 2> trials;
    for (const Vec aim : {nearest_on(first[1], second[1], joint.at, draft.board.resolution), first[1], second[1]}) {
        const auto gains = [&](double share) {
            const Vec at = part_way(draft, joint.at, aim, share);
            splice(first, 0, {at}, 1, trials[0]);
            splice(second, 0, {at}, 1, trials[1]);
            return path_length(first) + path_length(second) - path_length(trials[0]) - path_length(trials[1]) >=
                   draft.least_gain();
        };
        const auto fits = [&](int arm) {
            return trials[arm].size() > 1 && !has_acute_corner(trials[arm]) &&
                   draft.fits(joint.runs[arm], graph.runs[joint.runs[arm]], trials[arm], id);
        };
        const double share = largest_share(
            gains, [&](double each) { return gains(each) && draft.has_room(id, trials[0][0]) && fits(0) && fits(1); });
        if (share == 0 || !gains(share)) continue;
        joint.at = trials[0][0];
        for (const int arm : {0, 1}) graph.set_path(joint.runs[arm], trials[arm]);
    }
}

}  // namespace weft::pcb::finishing
