#include "route/board/grid/ball_grids.h"

#include <algorithm>
#include <map>

#include "geom/box_tree.h"
#include "route/board/state/distance.h"

namespace weft::pcb {
namespace {

constexpr std::size_t least_balls = 9;
/// In a row, a pad has two neighbours. In a grid most have more.
constexpr int least_neighbours = 3;
/// In a ball's widths, how far the next may be.
constexpr Nanometres most_spread = 4;

bool is_like_a_ball(const Pad& pad) {
    const Box box = pad.figures[0].figure.box();
    return pad.kind == Copper::smd &&
           std::max(box.high.x - box.low.x, box.high.y - box.low.y) < pad.narrow_side * 3 / 2;
}

std::optional<BallGrid> grid_of(const Board& board, std::vector<std::uint32_t> pads) {
    std::erase_if(pads, [&](std::uint32_t pad) { return !is_like_a_ball(board.pads[pad]); });
    if (pads.size() < least_balls) return std::nullopt;
    std::vector<BoxTree::Entry> entries;
    entries.reserve(pads.size());
    for (const std::uint32_t pad : pads) entries.push_back({{board.pads[pad].at, board.pads[pad].at}, pad});
    const BoxTree tree(std::move(entries));
    std::vector<double> pitches;
    for (const std::uint32_t pad : pads) {
        const Vec at = board.pads[pad].at;
        std::vector<double> distances;
        tree.for_each(Box{at, at}.grown(most_spread * board.pads[pad].narrow_side), [&](std::uint32_t other) {
            if (board.pads[other].at != at) distances.push_back(length_of(board.pads[other].at - at));
        });
        std::ranges::sort(distances);
        if (std::ssize(distances) >= least_neighbours && distances[least_neighbours - 1] < 1.45 * distances[0])
            pitches.push_back(distances[0]);
    }
    if (2 * pitches.size() < pads.size()) return std::nullopt;
    std::ranges::sort(pitches);
    return BallGrid{std::move(pads), std::llround(pitches[pitches.size() / 2])};
}

}  // namespace

std::vector<std::vector<std::uint32_t>> pads_by_part(const Board& board) {
    std::vector<std::vector<std::uint32_t>> parts;
    for (std::uint32_t k = 0; k < board.pads.size(); ++k) {
        if (k == 0 || board.pads[k].part != board.pads[k - 1].part) parts.emplace_back();
        parts.back().push_back(k);
    }
    return parts;
}

std::vector<BallGrid> find_ball_grids(const Board& board) {
    std::vector<BallGrid> grids;
    for (std::vector<std::uint32_t>& pads : pads_by_part(board))
        if (std::optional<BallGrid> grid = grid_of(board, std::move(pads))) grids.push_back(std::move(*grid));
    for (BallGrid& grid : grids) {
        grid.box = {board.pads[grid.balls[0]].at, board.pads[grid.balls[0]].at};
        for (const std::uint32_t ball : grid.balls) grid.box = grid.box.including(board.pads[ball].at);
    }
    return grids;
}

bool is_behind_rim(const Board& board, const BallGrid& grid, const Pad& ball, Nanometres width) {
    const Nanometres gap = board.clearance(ball.net, Copper::wire, no_net, Copper::smd, ball.figures[0].layer);
    const Nanometres rows = 1 + std::max<Nanometres>(grid.pitch - ball.narrow_side - gap, 0) / (width + gap);
    const auto [low, high] = grid.box;
    const Nanometres depth = std::min({ball.at.x - low.x, high.x - ball.at.x, ball.at.y - low.y, high.y - ball.at.y});
    return depth + grid.pitch / 2 >= rows * grid.pitch;
}

}  // namespace weft::pcb
