#include "engine/placing/trial_routing.h"

#include <atomic>
#include <limits>

#include "check/board/check_board.h"
#include "engine/routing/one_layer.h"
#include "route/board/board_router.h"

namespace weft {
namespace {

constexpr int rounds_of_short_negotiation = 30;

std::vector<pcb::OpenPads> open_after(const pcb::Board& board, int most_rounds) {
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
    return check_board(board, route_board(board, options, {on_stage, &has_ended, on_round}).added).open;
}

}  // namespace

std::int64_t estimate_jumpers(const pcb::Board& board) {
    std::vector<std::string> warnings;
    pcb::Board single = on_one_layer(board, choose_layer(board, ""), warnings);
    // A pour has to pass where a track would, and mending it takes further passes.
    single.planes.clear();
    return std::ssize(open_after(single, std::numeric_limits<int>::max()));
}

placing::OpenEnds find_open_ends(const pcb::Board& board, placing::Routing routing) {
    const std::vector<pcb::OpenPads> open = routing == placing::Routing::quick
                                                ? open_after(board, rounds_of_short_negotiation)
                                                : check_board(board, route_board(board, {}).added).open;
    placing::OpenEnds ends;
    for (const auto& [from, to] : open) ends.insert(ends.end(), {board.pads[from].at, board.pads[to].at});
    return ends;
}

}  // namespace weft
