#include "place/floor/legalise.h"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "place/score/trees.h"

namespace weft::placing {
namespace {

/// A piece that finds no room goes to the front of the queue, and all choose again, this many times.
constexpr int most_requeues = 4;

std::optional<Stance> nearest_of_any_turn(const Problem& problem, const Floor& floor, const Move& wish) {
    if (floor.fits(wish)) return wish.stance;
    const Piece& piece = problem.pieces[wish.part];
    const Vec centre = problem.centre(wish.part, wish.stance);
    const Vec size = size_of(problem.footing(wish.part, 0).bounds);
    std::optional<Stance> best;
    Nanometres least = 0;
    for (int quarters = 0; quarters < piece.turns(); ++quarters) {
        // A turn moves the pins by about this much.
        const Nanometres penalty = (size.x + size.y) / 4 * std::min(quarters, 4 - quarters);
        if (best && penalty >= least) continue;
        const int turn = (wish.stance.turn + quarters) % piece.turns();
        const auto found = floor.nearest_free({wish.part, problem.centred(wish.part, centre, turn)});
        if (!found) continue;
        if (const Nanometres cost = penalty + distance(problem.centre(wish.part, *found), centre);
            !best || cost < least)
            std::tie(best, least) = std::pair(found, cost);
    }
    return best;
}

Legalised lay_down(const Problem& problem, const Layout& wishes, const std::vector<std::uint32_t>& order) {
    Floor floor(problem);
    for (const std::uint32_t part : order) {
        const std::optional<Stance> stance = nearest_of_any_turn(problem, floor, {part, wishes[part]});
        if (!stance) return {{}, part};
        floor.put({part, *stance});
    }
    return {floor.layout()};
}

}  // namespace

Legalised legalise(const Problem& problem, const Layout& wishes) {
    std::vector<std::uint32_t> order = problem.moving;
    std::ranges::stable_sort(order, std::greater{}, [&](std::uint32_t part) { return problem.pieces[part].area; });
    Legalised result = lay_down(problem, wishes, order);
    for (int again = 0; again < most_requeues && result.misfit != no_part && result.misfit != order[0]; ++again) {
        const auto misfit = std::ranges::find(order, result.misfit);
        std::rotate(order.begin(), misfit, misfit + 1);
        result = lay_down(problem, wishes, order);
    }
    return result;
}

Legalised pack(const Problem& problem) {
    Layout wishes = problem.given;
    for (const std::uint32_t part : problem.moving) wishes[part] = problem.centred(part, problem.area.low, 0);
    return legalise(problem, wishes);
}

}  // namespace weft::placing
