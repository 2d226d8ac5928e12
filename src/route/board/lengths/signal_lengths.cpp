#include "route/board/lengths/signal_lengths.h"

#include <bit>
#include <map>

#include "kernels/graphs/spanning_tree.h"
#include "model/board/rules/rule_book.h"
#include "route/board/state/distance.h"

namespace weft::pcb {

std::vector<double> lengths_beside_tracks(const Board& board, const Wiring& added) {
    std::vector<double> lengths(board.nets.size());
    if (!board.book) return lengths;
    for (const Pad& pad : board.pads)
        if (pad.net != no_net) lengths[index(pad.net)] += static_cast<double>((*board.book)[pad.origin].die_length);
    const std::vector<Nanometres>& depths = board.book->layer_depths;
    std::map<Vec, LayerSet> layers_at;
    for (const Wiring* wiring : {&board.wiring, &added})
        for (const Track& track : wiring->tracks)
            for (const Vec end : {track.points.front(), track.points.back()}) layers_at[end] |= only_layer(track.layer);
    for (const Wiring* wiring : {&board.wiring, &added})
        for (const Via& via : wiring->vias)
            if (const LayerSet used = layers_at[via.at] & layers_of(board.padstacks[via.padstack].figures);
                used != 0 && via.net != no_net && !depths.empty())
                lengths[index(via.net)] +=
                    static_cast<double>(depths[std::bit_width(used) - 1] - depths[std::countr_zero(used)]);
    return lengths;
}

std::vector<double> wanted_detours(const Board& board) {
    constexpr int any_degree = 16;
    constexpr Nanometres unit = 1'000;
    std::vector<std::vector<PlanePoint>> pads(board.nets.size());
    for (const Pad& pad : board.pads)
        if (pad.net != no_net)
            pads[index(pad.net)].push_back(
                {static_cast<std::int32_t>(pad.at.x / unit), static_cast<std::int32_t>(pad.at.y / unit)});
    const auto shortest = [&](NetId net) {
        const std::vector<PlanePoint>& own = pads[index(net)];
        double length = unit;
        for (const auto [a, b] : own.size() < 2 ? std::vector<TreeEdge>{} : complete_tree(own, {}, any_degree))
            length += unit * length_of({Nanometres{own[a].x} - own[b].x, Nanometres{own[a].y} - own[b].y});
        return length;
    };
    std::vector<double> detours(board.nets.size());
    const auto want = [&](NetId net, double length) {
        detours[index(net)] = std::max(detours[index(net)], length / shortest(net) - 1);
    };
    for (std::uint32_t net = 0; net < board.nets.size(); ++net)
        if (board.nets[net].least_signal_length > 0)
            want(NetId{net}, static_cast<double>(board.nets[net].least_signal_length));
    for (std::uint32_t net = 0; net < board.nets.size(); ++net) {
        double lack = 0;
        for (const MeasuredWay& way : board.nets[net].measured_ways)
            lack += std::max(0.0, static_cast<double>(way.least) -
                                      length_of(board.pads[way.pads[0]].at - board.pads[way.pads[1]].at));
        if (lack > 0) want(NetId{net}, shortest(NetId{net}) + lack);
    }
    for (const std::vector<LengthGroup>* groups : {&board.groups, &board.skew_groups})
        for (const LengthGroup& group : *groups) {
            double longest = 0;
            for (const NetId net : group.nets) longest = std::max(longest, shortest(net));
            for (const NetId net : group.nets) want(net, longest - static_cast<double>(group.tolerance));
        }
    return detours;
}

}  // namespace weft::pcb
