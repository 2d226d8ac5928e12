#include "engine/placing/trial_routing.h"

#include <atomic>
#include <limits>

#include "check/board/check_board.h"
#include "engine/routing/one_layer.h"
#include "route/board/board_router.h"

namespace weft {
namespace {

constexpr int rounds_of_short_negotiation = 30;

pcb::Wiring quick_wiring(const pcb::Board& board, int most_rounds) {
    RouteOptions options;
    options.effort = Effort::fast;
    options.skip = {"straighten"};
    std::atomic<bool> has_ended = false;
    const auto on_stage = [&](const StageFigures& step) {
        // What follows the settling takes most of the time, and gains about as much on every layout.
        if (step.stage == "settle") has_ended = true;
    };
    const auto on_round = [&](std::int64_t /*open*/, std::int64_t contested) {
        if (contested > 0 && --most_rounds == 0) has_ended = true;
    };
    return route_board(board, options, {on_stage, &has_ended, on_round}).added;
}

}  // namespace

std::int64_t estimate_jumpers(const pcb::Board& board) {
    std::vector<std::string> warnings;
    pcb::Board single = on_one_layer(board, choose_layer(board, ""), warnings);
    // A pour has to pass where a track would, and mending it takes further passes.
    single.planes.clear();
    return std::ssize(check_board(single, quick_wiring(single, std::numeric_limits<int>::max())).open);
}

placing::TrialRouting route_on_trial(const pcb::Board& board, placing::Routing routing) {
    const pcb::Wiring wiring = routing == placing::Routing::quick ? quick_wiring(board, rounds_of_short_negotiation)
                                                                  : route_board(board, {}).added;
    placing::TrialRouting trial{{}, std::ssize(wiring.vias)};
    for (const auto& [from, to] : check_board(board, wiring).open)
        trial.ends.insert(trial.ends.end(), {board.pads[from].at, board.pads[to].at});
    return trial;
}

}  // namespace weft
