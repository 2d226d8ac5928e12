#include "engine/rework/restore_pairs.h"

#include <fmt/core.h>

#include "engine/rework/tasks.h"

namespace weft::engine::rework {
namespace {

constexpr pcb::Nanometres most_added_skew = pcb::millimetre / 10;
constexpr double most_lost_coupling = 0.05;
/// Nets that ran side by side for less are a pair by name only.
constexpr double least_coupling = 0.3;

std::vector<std::size_t> worsened_pairs(const Workshop& shop, const Draft& draft) {
    const pcb::Board& board = shop.board();
    const std::vector<int> open = draft.open_by_net(board);
    std::vector<std::size_t> found;
    for (std::size_t k = 0; k < board.pairs.size(); ++k) {
        const pcb::PairFigures& was = shop.start().check.pairs[k];
        const pcb::PairFigures& is = draft.check.pairs[k];
        if (was.coupled >= least_coupling &&
            open[index(board.pairs[k].nets[0])] + open[index(board.pairs[k].nets[1])] == 0 &&
            (is.skew > was.skew + board.scaled(most_added_skew) || is.coupled < was.coupled - most_lost_coupling))
            found.push_back(k);
    }
    return found;
}

Scope scope_of_worsened(const Workshop& shop, const Draft& draft) {
    Nets nets = shop.no_nets();
    for (const std::size_t pair : worsened_pairs(shop, draft))
        for (const NetId net : shop.board().pairs[pair].nets)
            nets[index(net)] = !shop.board().nets[index(net)].is_skipped;
    return {nets, {}, unlocked(of_nets(draft.wiring, nets))};
}

}  // namespace

Draft with_pairs_restored(Workshop& shop, Draft draft) {
    for (const bool only_tunes : {true, false})
        if (const Scope scope = scope_of_worsened(shop, draft); scope.wiring != Wiring{} && !shop.must_stop())
            draft = only_tunes ? tune(shop, draft, scope) : reroute(shop, draft, scope, true);
    if (!shop.hooks().on_warning) return draft;
    const auto in_words = [](const pcb::PairFigures& figures) {
        return fmt::format("{:.0f}% coupled with a skew of {:.3f} mm", 100 * figures.coupled,
                           static_cast<double>(figures.skew) / pcb::millimetre);
    };
    for (const std::size_t pair : worsened_pairs(shop, draft)) {
        const auto [a, b] = shop.board().pairs[pair].nets;
        shop.hooks().on_warning(fmt::format("{} and {} are now {}, and were {}", shop.board().nets[index(a)].name,
                                            shop.board().nets[index(b)].name, in_words(draft.check.pairs[pair]),
                                            in_words(shop.start().check.pairs[pair])));
    }
    return draft;
}

}  // namespace weft::engine::rework
