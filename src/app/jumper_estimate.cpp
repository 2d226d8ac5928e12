#include "app/jumper_estimate.h"

#include <atomic>

#include "app/one_layer.h"
#include "check/pcb/check_board.h"
#include "route/pcb/board_router.h"

namespace weft {

std::int64_t estimate_jumpers(const pcb::Board& board) {
    std::vector<std::string> warnings;
    pcb::Board single = on_one_layer(board, choose_layer(board, ""), warnings);
    // A pour has to pass where a track would, and mending it takes further passes.
    single.planes.clear();
    RouteOptions options;
    options.effort = Effort::fast;
    options.skip = {"straighten"};
    // What follows takes most of the time, and gains about as much on every layout.
    std::atomic<bool> has_settled = false;
    const RouteHooks hooks{[&](const StageFigures& step) { has_settled = has_settled || step.stage == "settle"; },
                           &has_settled};
    return std::ssize(check_board(single, route_board(single, options, hooks).added).open);
}

}  // namespace weft
