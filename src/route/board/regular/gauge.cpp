#include "route/board/regular/gauge.h"

namespace weft::pcb::regular {

std::optional<Gauge> Gauge::of(const BoardState& state, NetId net) {
    const Board& board = state.board();
    Gauge gauge;
    for (const std::uint32_t padstack : board.rules_of(net).vias) {
        const Stroke via = stroke_of(board, {net, padstack, {}});
        if (!board.stacks(padstack)) continue;
        if (Stroke& known = gauge.vias_.try_emplace(via.layers, via).first->second; via.radius < known.radius)
            known = via;
    }
    gauge.wire_layers_ = state.stackup.layers_for(net) & (~state.stackup.planes() | state.stackup.opened());
    if (board.layers.size() < 3 || gauge.wire_layers_ == 0) return std::nullopt;
    gauge.lands_.resize(board.layers.size());
    for (int layer = 0; layer <= board.bottom_layer(); ++layer) {
        const Stroke& wire =
            gauge.wires_.emplace_back(Stroke::wire({}, {}, (board.width(net, layer) + 1) / 2, layer, net));
        if (has_layer(gauge.wire_layers_, layer))
            gauge.wire_pitch_ =
                std::min(gauge.wire_pitch_, 2 * wire.radius + state.obstacles().rules().around(wire, wire));
        if (layer == 0) continue;
        const auto via = gauge.vias_.find(layers_between(layer - 1, layer));
        if (via == gauge.vias_.end()) return std::nullopt;
        for (const int end : {layer - 1, layer})
            if (via->second.radius > gauge.lands_[end].radius) gauge.lands_[end] = via->second;
    }
    std::erase_if(gauge.vias_, [&](const auto& via) {
        bool is_larger = false;
        for_each_layer(via.first, [&](int layer) { is_larger |= via.second.radius > gauge.lands_[layer].radius; });
        return is_larger;
    });
    for (int layer = 1; layer <= board.bottom_layer(); ++layer)
        gauge.has_long_vias_ &= gauge.vias_.contains(layers_between(0, layer));
    return gauge;
}

void Gauge::add_stack(NetId net, Vec at, int from, int to, std::vector<Stroke>& strokes) const {
    const int bottom = std::max(from, to);
    for (int top = std::min(from, to); top < bottom;) {
        int end = bottom;
        while (!vias_.contains(layers_between(top, end))) --end;
        const Stroke& like = vias_.at(layers_between(std::exchange(top, end), end));
        strokes.push_back(Stroke::via(at, like.radius, like.layers, net, like.padstack));
    }
}

}  // namespace weft::pcb::regular
