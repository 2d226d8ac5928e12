#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "kernels/zeroed_array.h"
#include "route/pcb/lattice.h"
#include "route/pcb/obstacles.h"

namespace weft::pcb {

struct ViaKind {
    std::uint32_t padstack = 0;
    Nanometres radius = 0;
    LayerSet span = 0;      ///< what its hole passes
    LayerSet lands = 0;     ///< what it has copper on
    bool is_spare = false;  ///< smaller than the preferred one of its span, and for where that does not fit
};

/// Where the centre lines and vias of one class of nets may go, so that a search needs no geometry.
class ClassMap {
public:
    static constexpr std::size_t most_via_kinds = 16;

    /// `member` is any net of the class.
    ClassMap(const Board& board, const Lattice& lattice, const Obstacles& obstacles, NetId member);

    int layers() const { return layers_; }
    int planes() const { return layers_ + static_cast<int>(vias_.size()); }
    /// Of a wire on a layer, or of the via of a later plane.
    Nanometres radius(int plane) const { return radii_[plane]; }
    const ViaKind& via(int plane) const { return vias_[plane - layers_]; }

    Nanometres via_spacing() const { return rules_->between_vias(member_, member_); }
    std::uint32_t padstack_of(const Stroke& via) const;

    /// The nodes of a cell that the design's own copper, keep-outs and edge leave to the net.
    CellMask open_to(std::uint32_t cell, NetId net) const {
        const CellFacts& facts = cells_[cell];
        return (facts.owners >> index(net) % 32 & 1U) == 0 ? facts.open : facts.open | owned_by(cell, net);
    }
    bool is_open_to(Node node, NetId net) const {
        return (open_to(node / Lattice::per_cell, net) >> node % Lattice::per_cell & 1U) != 0;
    }
    /// Those from which a step might graze an obstacle, and so needs a test against true shapes.
    CellMask tight(std::uint32_t cell) const { return cells_[cell].tight; }
    /// On the lattice, unless the node has been moved to the middle of a narrow gap.
    Vec place(Node node) const;

    /// For each node, how many drawn strokes are too near.
    const std::uint8_t* crowd() const { return crowd_.data(); }
    void count(const Stroke& stroke, int change) { count(stroke, change, crowd_.data()); }
    /// The same into a private array.
    void count(const Stroke& stroke, int change, std::uint8_t* counts) const;
    /// Counts a via only where another of its own net would be too near.
    void count_own_via(const Stroke& via, int change, std::uint8_t* counts) const;

private:
    struct CellFacts {
        CellMask open;  ///< to every net
        CellMask tight;
        std::uint32_t owners;  ///< a bit for each net, modulo 32, that has a node to itself
    };

    static constexpr std::uint16_t nobody = 0xffff;
    static std::uint16_t code_of(NetId net) {
        return static_cast<std::uint16_t>(std::min<std::size_t>(index(net) + 1, nobody));
    }

    LayerSet layers_of(int plane) const { return plane < layers_ ? only_layer(plane) : via(plane).span; }
    CellMask owned_by(std::uint32_t cell, NetId net) const;
    void choose_vias();
    void bar_plane(const Obstacles& obstacles, int plane);
    void bar(const Obstacle& obstacle, Nanometres room, int plane);
    void sum_up_cells(int plane);

    const Board* board_;
    const RuleResolver* rules_;
    const Lattice* lattice_;
    NetId member_;
    int layers_;
    std::vector<ViaKind> vias_;
    std::vector<Nanometres> radii_;
    ZeroedArray<std::uint16_t> users_;  ///< the only net that may use a node, or 0 for all
    ZeroedArray<CellFacts> cells_;
    ZeroedArray<std::uint8_t> crowd_;
    std::vector<std::unordered_map<Node, Vec>> moved_;  ///< by plane
};

}  // namespace weft::pcb
