#include "place/search/beam.h"

#include <algorithm>
#include <cmath>
#include <queue>
#include <tuple>

#include "kernels/threads/parallel.h"
#include "place/score/trees.h"

namespace weft::placing {
namespace {

/// The layouts differ in their last pieces alone, at most so many. That keeps the time linear.
constexpr std::size_t most_pending = 10;
/// How firmly a chip is held to its rough place, for each of its ties. Less lets early pieces take the room of later
/// ones.
constexpr double hold_per_tie = 0.3;
/// How far from a target a place is sought: millimetres, and more for a large piece. The time grows with its square.
constexpr double least_reach = 8;
constexpr double reach_in_sizes = 2;

/// By classes of size, and within one the piece with the most ties to those before it.
std::vector<std::uint32_t> order_of(const Problem& problem) {
    std::vector<double> pulls(problem.pieces.size());
    std::vector<bool> is_down(problem.pieces.size());
    std::priority_queue<std::tuple<int, double, std::uint32_t>> queue;
    const auto offer = [&](std::uint32_t part) {
        queue.emplace(std::ilogb(problem.pieces[part].area + 1) / 2, pulls[part], part);
    };
    const auto put_down = [&](std::uint32_t part) {
        is_down[part] = true;
        for (const std::uint32_t number : problem.pieces[part].ties) {
            const Tie& tie = problem.ties[number];
            if (!tie.is_signal()) continue;
            for (const std::uint32_t pin : tie.pins) {
                const std::uint32_t other = problem.pins[pin].part;
                if (is_down[other] || !problem.pieces[other].moves()) continue;
                pulls[other] += tie.weight / static_cast<double>(tie.pins.size() - 1);
                offer(other);
            }
        }
    };
    for (std::uint32_t part = 0; part < problem.pieces.size(); ++part)
        problem.pieces[part].moves() ? offer(part) : put_down(part);
    std::vector<std::uint32_t> order;
    while (!queue.empty()) {
        const std::uint32_t part = std::get<2>(queue.top());
        queue.pop();
        if (is_down[part]) continue;
        order.push_back(part);
        put_down(part);
    }
    return order;
}

struct Partial {
    std::vector<Move> pending;
    double cost = 0;
};

class Builder {
public:
    Builder(const Problem& problem, const Layout& rough, const Beam& beam)
        : problem_(problem), beam_(beam), floor_(problem), layout_(rough) {}

    Layout run() {
        std::vector<Partial> partials(1);
        for (const std::uint32_t part : order_of(problem_)) {
            std::vector<std::vector<Partial>> extended(partials.size());
            for_each_task(partials.size(), [&](std::size_t k) { extended[k] = extend(partials[k], part); });
            std::vector<Partial> next;
            for (std::vector<Partial>& some : extended) std::ranges::move(some, std::back_inserter(next));
            if (next.empty()) continue;
            keep_best(next, beam_.layouts);
            partials = std::move(next);
            if (partials[0].pending.size() > most_pending) settle_oldest(partials);
        }
        for (const Move& move : partials[0].pending) layout_[move.part] = move.stance;
        return layout_;
    }

private:
    static void keep_best(std::vector<Partial>& partials, std::size_t count) {
        std::ranges::stable_sort(partials, {}, &Partial::cost);
        partials.resize(std::min(partials.size(), count));
    }

    /// The best layout's oldest choice becomes final, and the layouts that chose otherwise end.
    void settle_oldest(std::vector<Partial>& partials) {
        const Move oldest = partials[0].pending[0];
        std::erase_if(partials, [&](const Partial& each) { return each.pending[0].stance != oldest.stance; });
        for (Partial& each : partials) each.pending.erase(each.pending.begin());
        floor_.put(oldest);
        layout_[oldest.part] = oldest.stance;
    }

    Vec place_of(std::uint32_t pin, std::span<const Move> pending) const {
        const PiecePin& own = problem_.pins[pin];
        const auto found = std::ranges::find(pending, own.part, &Move::part);
        return found == pending.end() ? problem_.place_of(pin, layout_)
                                      : found->stance.at + own.offset[found->stance.turn];
    }

    double length_at(std::uint32_t part, std::span<const Move> pending) const {
        double length = 0;
        std::vector<Vec> points;
        for (const std::uint32_t number : problem_.pieces[part].ties) {
            const Tie& tie = problem_.ties[number];
            if (!tie.is_signal()) continue;
            points.clear();
            for (const std::uint32_t pin : tie.pins) points.push_back(place_of(pin, pending));
            length += tie.weight * in_mm(tree_length(points));
        }
        return length;
    }

    /// The rough place, and the median of the pins that the piece is tied to.
    std::vector<Vec> targets_of(std::uint32_t part, std::span<const Move> pending) const {
        std::vector<Vec> targets{problem_.centre(part, layout_[part])};
        std::vector<Nanometres> xs;
        std::vector<Nanometres> ys;
        for (const std::uint32_t number : problem_.pieces[part].ties) {
            if (!problem_.ties[number].is_signal()) continue;
            for (const std::uint32_t pin : problem_.ties[number].pins) {
                if (problem_.pins[pin].part == part) continue;
                xs.push_back(place_of(pin, pending).x);
                ys.push_back(place_of(pin, pending).y);
            }
        }
        std::ranges::sort(xs);
        std::ranges::sort(ys);
        if (!xs.empty()) targets.push_back({xs[xs.size() / 2], ys[ys.size() / 2]});
        return targets;
    }

    std::vector<Partial> extend(const Partial& partial, std::uint32_t part) const {
        const Piece& piece = problem_.pieces[part];
        const double before = length_at(part, partial.pending);
        const double hold = piece.chip == no_part ? hold_per_tie * static_cast<double>(piece.ties.size()) : 0;
        const std::vector<Vec> targets = targets_of(part, partial.pending);
        const Nanometres reach = from_mm(least_reach + reach_in_sizes * std::sqrt(piece.area));
        std::vector<Partial> ways;
        for (const Vec target : targets) {
            for (int turn = 0; turn < piece.turns(); ++turn) {
                const auto stance =
                    floor_.nearest_free({part, problem_.centred(part, target, turn)}, partial.pending, reach);
                const auto is_known = [&](const Partial& way) { return way.pending.back().stance == stance; };
                if (!stance || std::ranges::any_of(ways, is_known)) continue;
                Partial& way = ways.emplace_back(partial);
                way.pending.push_back({part, *stance});
                way.cost += length_at(part, way.pending) - before +
                            hold * in_mm(distance(problem_.centre(part, *stance), targets[0]));
            }
        }
        keep_best(ways, beam_.ways);
        return ways;
    }

    const Problem& problem_;
    Beam beam_;
    Floor floor_;
    Layout layout_;  ///< final for the pieces that are down, and rough for the others
};

}  // namespace

Layout construct(const Problem& problem, const Layout& rough, const Beam& beam) {
    return Builder(problem, rough, beam).run();
}

}  // namespace weft::placing
