#include "place/floor/floor.h"

#include <algorithm>
#include <cmath>

namespace weft::placing {
namespace {

/// Against halo's 1, for copper on an apron's own side, and on the far side where it is in the way of vias alone.
constexpr double apron_weight = 12;
constexpr double far_apron_weight = 6;
/// An obstacle or the outside is solid where pads have gaps, and so would count for too much.
constexpr double edge_share = 0.3;

/// The y nearest to the wish on the line at x that no box has inside it. The boxes are sorted by their low y.
Nanometres free_height(const std::vector<Box>& barred, Nanometres x, Nanometres wish, const Box& window) {
    Nanometres low = wish;
    Nanometres high = wish;
    bool is_first = true;
    for (const Box& box : barred) {
        if (box.low.x >= x || x >= box.high.x) continue;
        if (is_first || box.low.y >= high) {
            if (box.low.y >= wish && (is_first || high <= wish)) return wish;
            if (!is_first && high > wish) break;
            low = box.low.y;
            high = box.high.y;
            is_first = false;
        }
        high = std::max(high, box.high.y);
    }
    if (high <= wish) return wish;
    if (low < window.low.y) return high;
    return wish - low <= high - wish || high > window.high.y ? low : high;
}

std::optional<Vec> nearest_outside(std::vector<Box> barred, Vec wish, const Box& window) {
    std::sort(barred.begin(), barred.end(), [](const Box& a, const Box& b) { return a.low.y < b.low.y; });
    std::vector<Nanometres> columns{wish.x};
    for (const Box& box : barred)
        for (const Nanometres x : {box.low.x, box.high.x})
            if (window.low.x <= x && x <= window.high.x) columns.push_back(x);
    std::ranges::sort(columns, {}, [&](Nanometres x) { return std::pair(std::abs(x - wish.x), x); });
    columns.erase(std::unique(columns.begin(), columns.end()), columns.end());
    // Upright strips, so that a column meets few boxes that it does not cross.
    const Nanometres strip_width = size_of(window).x / std::lround(std::sqrt(barred.size() / 8 + 1)) + 1;
    const auto strip_of = [&](Nanometres x) {
        return (std::clamp(x, window.low.x, window.high.x) - window.low.x) / strip_width;
    };
    std::vector<std::vector<Box>> strips(strip_of(window.high.x) + 1);
    for (const Box& box : barred)
        for (Nanometres strip = strip_of(box.low.x); strip <= strip_of(box.high.x); ++strip)
            strips[strip].push_back(box);
    std::optional<Vec> best;
    double least = HUGE_VAL;
    for (const Nanometres x : columns) {
        if (std::abs(in_mm(x - wish.x)) >= least) break;
        const Nanometres y = free_height(strips[strip_of(x)], x, wish.y, window);
        const double gap = std::hypot(in_mm(x - wish.x), in_mm(y - wish.y));
        if (y < window.low.y || y > window.high.y || gap >= least) continue;
        least = gap;
        best = Vec{x, y};
    }
    return best;
}

/// The area of the aprons that the claim's copper takes, weighted as halo.
double on_aprons(const Footing& footing, const Claim& claim, Vec offset) {
    double area = 0;
    if ((claim.levels & copper_on(both_sides)) == 0) return area;
    for (const Claim& apron : footing.aprons)
        area += shared_area(apron.box, moved(claim.box, offset)) *
                ((apron.levels & claim.levels) != 0 ? apron_weight : far_apron_weight);
    return area;
}

double on_aprons(const Footing& footing, const Footing& other, Vec offset) {
    double area = 0;
    if (!footing.aprons.empty())
        for (const Claim& claim : other.claims) area += on_aprons(footing, claim, offset);
    return area;
}

Crowding crowding_between(const Problem& problem, const Move& a, const Move& b) {
    const Footing& first = problem.footing(a.part, a.stance.turn);
    const Footing& second = problem.footing(b.part, b.stance.turn);
    const Vec offset = b.stance.at - a.stance.at;
    Crowding crowding;
    if ((first.halo_sides & second.halo_sides) != 0)
        crowding.halo = shared_area(first.halo, moved(second.halo, offset));
    crowding.halo += on_aprons(first, second, offset) + on_aprons(second, first, Vec{} - offset);
    if (!first.bounds.meets(moved(second.bounds, offset))) return crowding;
    for (const Claim& theirs : second.claims) {
        const Box box = moved(theirs.box, offset);
        for (const Claim& own : first.claims)
            if ((own.levels & theirs.levels) != 0) crowding.overlap += shared_area(own.box, box);
    }
    return crowding;
}

}  // namespace

Floor::Floor(const Problem& problem)
    : problem_(problem), layout_(problem.given), is_down_(layout_.size()), bins_(problem.area, 2 * layout_.size()) {
    for (std::uint32_t k = 0; k < layout_.size(); ++k)
        if (!problem.pieces[k].moves()) put({k, layout_[k]});
}

Floor::Floor(const Problem& problem, const Layout& layout) : Floor(problem) {
    for (const std::uint32_t k : problem.moving) put({k, layout[k]});
}

Box Floor::reach_of(const Move& move) const {
    return moved(problem_.footing(move.part, move.stance.turn).reach, move.stance.at);
}

void Floor::put(const Move& move) {
    lift(move.part);
    layout_[move.part] = move.stance;
    bins_.insert(move.part, reach_of(move));
    is_down_[move.part] = true;
}

void Floor::lift(std::uint32_t part) {
    if (is_down_[part]) bins_.erase(part, reach_of({part, layout_[part]}));
    is_down_[part] = false;
}

Crowding Floor::crowding(const Move& move, std::span<const Move> absent) const {
    Crowding crowding;
    bins_.for_each(reach_of(move), [&](std::uint32_t other) {
        if (other != move.part && std::ranges::find(absent, other, &Move::part) == absent.end())
            crowding += crowding_between(problem_, move, {other, layout_[other]});
    });
    const Footing& footing = problem_.footing(move.part, move.stance.turn);
    problem_.obstacle_bins.for_each(reach_of(move), [&](std::uint32_t k) {
        const Claim& obstacle = problem_.obstacles[k];
        crowding.halo += edge_share * on_aprons(footing, obstacle, Vec{} - move.stance.at);
        for (const Claim& own : footing.claims)
            if ((own.levels & obstacle.levels) != 0)
                crowding.overlap += shared_area(moved(own.box, move.stance.at), obstacle.box);
    });
    return crowding;
}

Crowding Floor::joint_crowding(std::span<const Move> moves) const {
    Crowding sum;
    for (std::size_t k = 0; k < moves.size(); ++k) {
        sum += crowding(moves[k], moves);
        for (const Move& earlier : moves.first(k)) sum += crowding_between(problem_, earlier, moves[k]);
    }
    return sum;
}

std::vector<Box> Floor::barred_origins(const Move& wish, const Box& window, std::span<const Move> pending) const {
    const Footing& footing = problem_.footing(wish.part, wish.stance.turn);
    const Nanometres grid = problem_.assembly.grid;
    std::vector<Box> barred;
    const auto add = [&](std::span<const Claim> claims, Vec offset) {
        const std::size_t first = barred.size();
        for (const Claim& theirs : claims) {
            for (const Claim& own : footing.claims) {
                if ((own.levels & theirs.levels) == 0) continue;
                const Vec low = theirs.box.low + offset - own.box.high;
                const Vec high = theirs.box.high + offset - own.box.low;
                const Box box{{grid_below(low.x, grid), grid_below(low.y, grid)},
                              {grid_above(high.x, grid), grid_above(high.y, grid)}};
                // Most often the two bodies bar all that their pads do.
                if (box.meets(window) && (barred.size() == first || !holds(barred[first], box))) barred.push_back(box);
            }
        }
    };
    const auto add_piece = [&](const Move& other) {
        if (other.part != wish.part) add(problem_.footing(other.part, other.stance.turn).claims, other.stance.at);
    };
    const Box swept{window.low + footing.bounds.low, window.high + footing.bounds.high};
    bins_.for_each(swept, [&](std::uint32_t other) { add_piece({other, layout_[other]}); });
    for (const Move& other : pending) add_piece(other);
    problem_.obstacle_bins.for_each(swept, [&](std::uint32_t k) { add({&problem_.obstacles[k], 1}, {}); });
    return barred;
}

std::optional<Stance> Floor::nearest_free(const Move& wish, std::span<const Move> pending,
                                          Nanometres most_reach) const {
    const Footing& footing = problem_.footing(wish.part, wish.stance.turn);
    const Vec centre = clamped(problem_.centre(wish.part, wish.stance), problem_.area);
    const Vec at = problem_.centred(wish.part, centre, wish.stance.turn).at;
    // Beyond these, no part of it is on the board.
    const Box origins{problem_.area.low - footing.bounds.high, problem_.area.high - footing.bounds.low};
    const Vec size = size_of(footing.bounds);
    for (Nanometres reach = std::min(size.x, size.y) / 2 + problem_.assembly.grid;; reach *= 2) {
        const Box around = Box{at, at}.grown(reach);
        const Box window{clamped(around.low, origins), clamped(around.high, origins)};
        if (const auto found = nearest_outside(barred_origins(wish, window, pending), at, window))
            return Stance{*found, wish.stance.turn};
        if (holds(around, origins) || reach >= most_reach) return std::nullopt;
    }
}

}  // namespace weft::placing
