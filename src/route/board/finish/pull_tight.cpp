#include <algorithm>
#include <optional>
#include <utility>

#include "route/board/finish/moves.h"

namespace weft::pcb::finishing {
namespace {

/// The most segments that one dogleg replaces. Longer stretches shrink in several steps.
constexpr std::size_t longest_shortcut = 7;
/// The most segments that give way to a new exit from a joint.
constexpr std::size_t longest_exit = 4;
/// A wire comes this near to what holds it, in parts of its radius.
constexpr int cut_fineness = 8;
constexpr int most_sweeps = 6;

class Puller {
public:
    Puller(Draft& draft, RunId id) : draft_(draft), id_(id), run_(draft.graph.runs[id]), path_(run_.path) {
        appraise();
    }

    void pull() {
        for (int sweep = 0; sweep < most_sweeps && path_.size() > 1; ++sweep) {
            has_changed_ = false;
            take_shortcuts();
            for (int end = 0; end < 2; ++end) {
                mend_start();
                draft_.graph.start_at(id_, run_.ends[1]);
            }
            if (!has_changed_) cut_corners();
            if (!has_changed_) {
                run_.is_awake = false;
                break;
            }
        }
    }

private:
    void appraise() {
        shape_cost_ = draft_.shape_cost(run_, path_);
        ends_cost_ = draft_.ends_cost(id_, path_);
    }

    /// What the trial would save, or nothing where that is too little.
    std::optional<double> gain() const {
        double saved = shape_cost_ + ends_cost_ - draft_.shape_cost(run_, trial_);
        if (saved < draft_.least_gain() || trial_.size() < 2) return std::nullopt;
        saved -= draft_.ends_cost(id_, trial_);
        return saved < draft_.least_gain() ? std::nullopt : std::optional(saved);
    }

    void offer() {
        if (const std::optional<double> saved = gain()) offers_.emplace_back(-*saved, trial_);
    }

    void take(const Path& path) {
        draft_.graph.set_path(id_, path);
        appraise();
        has_changed_ = true;
    }

    /// Legality costs most, so it is asked last, and of the best offers first.
    bool take_best_offer() {
        std::sort(offers_.begin(), offers_.end());
        offers_.erase(std::unique(offers_.begin(), offers_.end()), offers_.end());
        const auto best = std::find_if(offers_.begin(), offers_.end(),
                                       [&](const auto& each) { return draft_.fits(id_, each.second); });
        const bool is_found = best != offers_.end();
        if (is_found) take(best->second);
        offers_.clear();
        return is_found;
    }

    void offer_doglegs(std::size_t from, std::size_t to) {
        const auto offer_corner = [&](Vec corner) {
            splice(path_, from + 1, {corner}, to, trial_);
            if (trial_ != path_) offer();
        };
        if (draft_.board.angles != Angles::right) return for_each_dogleg(path_[from], path_[to], offer_corner);
        offer_corner({path_[from].x, path_[to].y});
        offer_corner({path_[to].x, path_[from].y});
    }

    void take_shortcuts() {
        if (path_.size() > longest_shortcut + 1) offer_doglegs(0, path_.size() - 1);
        for (std::size_t from = 0; from + 1 < path_.size();) {
            const std::size_t next = from + (is_octilinear(path_[from + 1] - path_[from]) ? 2 : 1);
            for (std::size_t to = next; to < path_.size() && to <= from + longest_shortcut; ++to)
                offer_doglegs(from, to);
            if (!take_best_offer()) ++from;
        }
    }

    void offer_exits(Vec start, Vec stub_end) {
        for (std::size_t to = 1; to < path_.size() && to <= longest_exit; ++to)
            for_each_dogleg(stub_end, path_[to], [&](Vec corner) {
                splice(path_, 0, {start, stub_end, corner}, to, trial_);
                offer();
            });
    }

    /// A wire that passes near the centre need not jog to hit it.
    void offer_straight_entries(const PadFrame& frame) {
        const Vec centre = frame.centre();
        for (std::size_t to = 1; to < path_.size() && to <= longest_exit; ++to)
            for (const Vec heading : headings) {
                const Vec way = centre - path_[to];
                const Nanometres steps = draft_.on_grid(dot(way, heading) / dot(heading, heading));
                const Vec end = path_[to] + heading * steps;
                if (steps <= 0 || end == centre || steps_in(end - centre) > run_.width ||
                    !frame.holds(end, run_.radius()))
                    continue;
                splice(path_, 0, {end}, to, trial_);
                offer();
            }
    }

    void mend_start() {
        const Joint& joint = draft_.graph.joints[run_.ends[0]];
        const PadFrame* frame = joint.frame_on(run_.layer);
        if (frame != nullptr) offer_straight_entries(*frame);
        if (draft_.end_cost(id_, joint, {path_}) > draft_.least_gain()) {
            const Nanometres stub = draft_.stub_of(run_);
            if (frame != nullptr && frame->holds(frame->centre(), run_.radius())) {
                const Vec centre = frame->centre();
                offer_exits(centre, centre);
                for (const Vec heading : headings)
                    offer_exits(centre, centre + heading * draft_.on_grid(frame->reach(heading) + run_.radius() / 2.0));
                if (const Vec shoulder = snapped(frame->shoulder(), draft_.board.resolution); is_octilinear(shoulder))
                    for (const Vec turn : {centre + shoulder, centre - shoulder}) offer_exits(centre, turn);
            } else {
                for (const Vec heading : headings) offer_exits(path_[0], path_[0] + heading * stub);
            }
        }
        take_best_offer();
    }

    static Nanometres height(Vec at, Vec up) { return at.x * up.x + at.y * up.y; }

    /// How far the path falls from a corner before it rises again, ends, or meets a segment at an odd angle.
    Nanometres fall_from(std::size_t top, int step, Vec up) const {
        std::size_t k = top;
        while (k + step < path_.size() && is_octilinear(path_[k + step] - path_[k]) &&
               height(path_[k + step] - path_[k], up) <= 0)
            k += step;
        return height(path_[top] - path_[k], up);
    }

    /// The first corner beyond the top that is not above `level`, and the point at which the path falls to that level.
    std::pair<std::size_t, Vec> crossing(std::size_t top, int step, Vec up, Nanometres level) const {
        std::size_t k = top;
        while (height(path_[k], up) > level) k += step;
        const Vec heading = heading_of(path_[k - step] - path_[k]);
        const Nanometres steps = (level - height(path_[k], up)) / height(heading, up);
        return {k, path_[k] + heading * (steps - steps % draft_.board.resolution)};
    }

    /// Sets the trial to the path with its top cut off. False if the cut does not end on the resolution.
    bool cut(std::size_t top, Vec up, Nanometres depth) {
        const auto [before, from] = crossing(top, -1, up, height(path_[top], up) - depth);
        const auto [after, to] = crossing(top, 1, up, height(path_[top], up) - depth);
        splice(path_, before + 1, {from, to}, after, trial_);
        return is_octilinear(to - from);
    }

    /// Slides a segment inwards, or chamfers a corner, as far as there is room.
    void cut_deepest(std::size_t top, Vec up) {
        const Nanometres most = std::min(fall_from(top, -1, up), fall_from(top, 1, up));
        const Nanometres unit = 2 * draft_.board.resolution;
        const Nanometres least = (run_.radius() / cut_fineness / unit + 1) * unit;
        if (most < least) return;
        const auto works = [&](Nanometres depth) {
            return cut(top, up, depth) && draft_.ends_cost(id_, trial_) <= ends_cost_ + draft_.least_gain() &&
                   draft_.fits(id_, trial_);
        };
        Nanometres good = most;
        if (!works(most)) {
            good = 2 * least;
            if (good >= most || !works(good)) return;
            for (Nanometres bad = most; bad - good > 2 * least;) {
                const Nanometres middle = good + (bad - good) / (2 * unit) * unit;
                (works(middle) ? good : bad) = middle;
            }
        }
        // The deepest cut may leave right angles or tiny segments, which a shallower one avoids.
        for (const Nanometres depth : {good, good - draft_.stub_of(run_) / unit * unit, good / (2 * unit) * unit})
            if (depth > 0 && cut(top, up, depth)) offer();
        take_best_offer();
    }

    void cut_corners() {
        for (std::size_t top = 1; top + 1 < path_.size(); ++top)
            for (const Vec up : headings)
                if (top + 1 < path_.size() && height(path_[top] - path_[top - 1], up) > 0 &&
                    height(path_[top + 1] - path_[top], up) <= 0)
                    cut_deepest(top, up);
    }

    Draft& draft_;
    RunId id_;
    Run& run_;
    const Path& path_;
    double shape_cost_ = 0;
    double ends_cost_ = 0;
    bool has_changed_ = false;
    Path trial_;
    std::vector<std::pair<double, Path>> offers_;  ///< by their change in cost
};

}  // namespace

void pull_tight(Draft& draft, RunId id) { Puller(draft, id).pull(); }

}  // namespace weft::pcb::finishing
