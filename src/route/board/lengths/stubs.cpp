#include "route/board/lengths/stubs.h"

#include "kernels/graphs/spanning_tree.h"

namespace weft::pcb {
namespace {

/// The pads in the order of a short line through them all.
std::vector<std::uint32_t> in_a_line(const Board& board, const std::vector<std::uint32_t>& pads) {
    std::vector<PlanePoint> points;
    points.reserve(pads.size());
    for (const std::uint32_t pad : pads)
        points.push_back({static_cast<std::int32_t>(board.pads[pad].at.x / 1000),
                          static_cast<std::int32_t>(board.pads[pad].at.y / 1000)});
    std::vector<std::uint32_t> line = greedy_path(points);
    for (std::uint32_t& pad : line) pad = pads[pad];
    return line;
}

}  // namespace

void chain_nets_with_stub_limits(Board& board) {
    std::vector<std::vector<std::uint32_t>> pads(board.nets.size());
    for (std::uint32_t k = 0; k < board.pads.size(); ++k)
        if (board.pads[k].net != no_net) pads[index(board.pads[k].net)].push_back(k);
    for (std::size_t k = 0; k < board.nets.size(); ++k)
        if (Net& net = board.nets[k]; net.most_stub > 0 && net.chain.empty() && pads[k].size() > 2)
            net.chain = in_a_line(board, pads[k]);
}

}  // namespace weft::pcb
