#pragma once

#include <vector>

#include "model/board/board.h"

namespace weft::pcb {

/// What each layer is for, and which way its wires should run.
class Stackup {
public:
    /// For each layer, the share of the board that its pours cover.
    Stackup(const Board& board, const std::vector<double>& poured_shares);

    /// Whether they are opened or not.
    LayerSet planes() const { return planes_; }
    LayerSet opened() const { return opened_; }
    /// Where the net's wires may lie: on the signal layers, the opened planes and its own.
    LayerSet layers_for(NetId net) const {
        return board_->nets[index(net)].wire_layers & ~off_ & (~planes_ | opened_ | poured_[index(net)]);
    }
    /// Whether the layer is a plane of other nets only.
    bool is_foreign(NetId net, int layer) const { return has_layer(planes_ & ~poured_[index(net)], layer); }
    Direction direction(int layer) const { return directions_[layer]; }

    bool can_open() const { return !spare_.empty(); }
    /// Opens to signals the plane that the board can best spare.
    void open_plane();
    /// Opens those among the layers that may be opened, and no others from then on.
    void open_only(LayerSet layers);

private:
    void share_directions();

    const Board* board_;
    LayerSet planes_ = 0;
    LayerSet opened_ = 0;
    LayerSet off_ = 0;              ///< they count as planes
    std::vector<LayerSet> poured_;  ///< by net
    std::vector<int> spare_;        ///< the planes that may be opened, the first one last
    std::vector<Direction> directions_;
};

}  // namespace weft::pcb
