#include "route/pcb/pairs/trunks.h"

#include <algorithm>
#include <map>

#include "route/pcb/beside.h"
#include "route/pcb/stroke.h"

namespace weft::pcb {
namespace {

Pad round_pad(NetId net, Copper kind, Vec at, Nanometres width, LayerSet layers) {
    Pad pad{"", net, kind, at, {}, width};
    for (int layer = 0; layer < most_layers; ++layer)
        if (has_layer(layers, layer)) pad.figures.push_back({layer, Figure::disc(at, width / 2)});
    return pad;
}

class WideNets {
public:
    explicit WideNets(Board& board) : board_(board) {}

    void add(const TrunkPlan& trunk) {
        const NetId net{static_cast<std::uint32_t>(board_.nets.size())};
        Net wide = board_.nets[index(trunk.nets[0])];
        wide.wire_layers &= board_.nets[index(trunk.nets[1])].wire_layers;
        wide.rules = rules_for(trunk);
        wide.is_skipped = false;
        wide.most_length = 0;
        board_.nets.push_back(std::move(wide));
        for (const TrunkPlan::End& end : trunk.ends)
            board_.pads.push_back(round_pad(net, Copper::smd, end.at, trunk.whole_width(), end.layers));
    }

private:
    std::uint32_t rules_for(const TrunkPlan& trunk) {
        Rules rules = board_.rules_of(trunk.nets[0]);
        rules.width = trunk.whole_width();
        rules.on_layer.clear();
        rules.pairs.clear();
        rules.pair_class = 0;
        if (const Nanometres radius = twin_via_radius(board_, trunk.nets[0]); radius > 0) {
            const auto [twin, is_new] = twins_.try_emplace({rules.vias[0], radius}, board_.padstacks.size());
            if (is_new) {
                board_.padstacks.push_back(board_.padstacks[rules.vias[0]]);
                for (LayerFigure& copper : board_.padstacks.back().figures) copper.figure = Figure::disc({}, radius);
            }
            rules.vias = {twin->second};
        }
        board_.rules.push_back(std::move(rules));
        return static_cast<std::uint32_t>(board_.rules.size() - 1);
    }

    Board& board_;
    std::map<std::pair<std::uint32_t, Nanometres>, std::uint32_t> twins_;
};

}  // namespace

Board with_wide_nets(Board board, const std::vector<TrunkPlan>& trunks, bool alone) {
    for (Net& net : board.nets) net.is_skipped |= alone;
    WideNets wide(board);
    for (const TrunkPlan& trunk : trunks) {
        wide.add(trunk);
        for (const NetId net : trunk.nets) board.nets[index(net)].is_skipped = true;
    }
    return board;
}

Board with_trunks(Board board, const Wiring& trunks) {
    board.wiring.append(trunks);
    std::map<NetId, NetId> guards;
    for (Track track : trunks.tracks) {
        for (const Vec end : {track.points.front(), track.points.back()})
            if (std::none_of(trunks.vias.begin(), trunks.vias.end(), [&](const Via& via) { return via.at == end; }))
                board.pads.push_back(round_pad(track.net, Copper::wire, end, track.width, only_layer(track.layer)));
        // Under a copy that belongs to another net, a track can be joined only at its ends.
        const auto [guard, is_new] = guards.try_emplace(track.net, static_cast<NetId>(board.nets.size()));
        if (is_new) board.nets.push_back(board.nets[index(track.net)]);
        const Nanometres bare =
            track.width + board.clearance(track.net, Copper::wire, no_net, Copper::wire) + 2 * board.resolution;
        for (int end = 0; end < 2; ++end) {
            trim(track.points, static_cast<double>(bare), board.resolution);
            std::reverse(track.points.begin(), track.points.end());
        }
        track.net = guard->second;
        if (track.points.size() > 1) board.wiring.tracks.push_back(std::move(track));
    }
    return board;
}

}  // namespace weft::pcb
