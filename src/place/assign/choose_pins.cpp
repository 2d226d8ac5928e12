#include "place/assign/choose_pins.h"

#include <cmath>

#include "kernels/graphs/assignment.h"
#include "kernels/threads/parallel.h"

namespace weft::placing {

bool choose_pins(pcb::Board& board, std::span<const NetId> nets, std::span<const std::uint32_t> pads) {
    std::vector<std::uint32_t> free;
    std::ranges::copy_if(pads, std::back_inserter(free),
                         [&](std::uint32_t pad) { return board.pads[pad].net == pcb::no_net; });
    if (free.size() < nets.size()) return false;
    std::vector<std::vector<pcb::Vec>> places(board.nets.size());
    for (const pcb::Pad& pad : board.pads)
        if (pad.net != pcb::no_net) places[index(pad.net)].push_back(pad.at);
    std::vector<std::int64_t> costs(nets.size() * free.size());
    for_each_index(nets.size(), 8, [&](std::size_t row) {
        for (std::size_t column = 0; column < free.size(); ++column) {
            double least = pcb::most_extent;
            for (const pcb::Vec at : places[index(nets[row])]) {
                const pcb::Vec way = board.pads[free[column]].at - at;
                least = std::min(least, std::hypot(way.x, way.y));
            }
            costs[row * free.size() + column] = std::llround(least);
        }
    });
    const std::vector<std::uint32_t> columns = cheapest_assignment(costs, free.size());
    for (std::size_t row = 0; row < nets.size(); ++row) board.pads[free[columns[row]]].net = nets[row];
    return true;
}

}  // namespace weft::placing
