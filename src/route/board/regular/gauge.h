#pragma once

#include <map>
#include <optional>

#include "route/board/state/board_state.h"

namespace weft::pcb::regular {

/// The wires and vias of the one class that a regular grid is for.
class Gauge {
public:
    /// Nothing unless the net has a via between each two neighbouring layers, and may stack them.
    static std::optional<Gauge> of(const BoardState& state, NetId net);

    NetId member() const { return wires_[0].net; }
    int layers() const { return static_cast<int>(wires_.size()); }
    LayerSet wire_layers() const { return wire_layers_; }
    const Stroke& wire_on(int layer) const { return wires_[layer]; }
    /// The largest land that a via may have there.
    const Stroke& land_on(int layer) const { return lands_[layer]; }
    /// From wire to wire, on the finest layer.
    Nanometres wire_pitch() const { return wire_pitch_; }
    /// Whether one via goes from the top layer to any other.
    bool has_long_vias() const { return has_long_vias_; }

    Stroke wire(NetId net, Vec a, Vec b, int layer) const {
        return Stroke::wire(std::min(a, b), std::max(a, b), wires_[layer].radius, layer, net);
    }
    Stroke land(NetId net, Vec at, int layer) const {
        return Stroke::via(at, lands_[layer].radius, only_layer(layer), net, lands_[layer].padstack);
    }
    /// Adds the few vias that join the two layers.
    void add_stack(NetId net, Vec at, int from, int to, std::vector<Stroke>& strokes) const;

private:
    std::vector<Stroke> wires_;
    std::vector<Stroke> lands_;
    std::map<LayerSet, Stroke> vias_;
    LayerSet wire_layers_ = 0;
    Nanometres wire_pitch_ = most_extent;
    bool has_long_vias_ = true;
};

}  // namespace weft::pcb::regular
