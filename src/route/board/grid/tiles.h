#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <vector>

#include "route/board/grid/cell.h"
#include "route/board/grid/lattice.h"

namespace weft::pcb {

/// A map of the lattice for one size of wire on one layer, or for one kind of via.
using MapId = std::uint32_t;

/// What it costs to use the nodes of a tile on one layer, whatever is drawn there now.
struct Ground {
    std::array<std::uint16_t, tile_nodes> history{};  ///< of contests
    /// The net of a small pour that a wire there would cut, plus 1. Empty if there is none.
    std::vector<std::uint32_t> poured;
};

/// The maps of the lattice. Each is made a tile at a time when a search first comes by, and catches up with the wires
/// when one comes by again, so that memory and time follow the wires. Any number of threads may ask while none draws.
class Tiles {
public:
    using Cells = std::array<Cell, tile_nodes>;

    /// In pitches. Where the lattice bends, a longer step may graze a corner that no map marks.
    static constexpr double longest_sure_step = 1.7;

    class Tile {
    public:
        Vec place(int offset) const {
            return corner_ + Vec{(offset & (tile_side - 1)) * pitch_ + shifts_[offset][0],
                                 (offset >> tile_bits) * pitch_ + shifts_[offset][1]};
        }
        // What a step costs here beyond its length, so that wires which need not pass go round.
        float crowding = 0;        ///< for the contests of late, anywhere in the tile
        float standing_price = 0;  ///< for the meanders that will lie here

        Vec corner() const { return corner_; }
        Nanometres pitch() const { return pitch_; }
        bool is_warped() const { return is_warped_; }
        /// Holds all its nodes.
        Box box() const {
            return Box{corner_, corner_ + Vec{(tile_side - 1) * pitch_, (tile_side - 1) * pitch_}}.grown(pitch_ / 2 +
                                                                                                         1);
        }

    private:
        friend class Tiles;

        struct Change {
            Stroke stroke;
            bool is_drawn = false;
        };
        struct Sheet {
            MapId map = 0;
            std::size_t changes_seen = 0;
            std::unique_ptr<Cells> cells;
        };

        Vec corner_;
        Nanometres pitch_ = 0;
        bool is_warped_ = false;
        std::array<std::array<std::int32_t, 2>, tile_nodes> shifts_{};
        std::mutex mutex_;
        std::vector<Sheet> sheets_;
        std::vector<Change> changes_;
        std::size_t changes_dropped_ = 0;
        std::vector<std::unique_ptr<Ground>> grounds_;  ///< by layer, and last for vias
    };

    /// The nets of a differential pair have one family, and every other net its own.
    Tiles(const Lattice& lattice, const Obstacles& obstacles, const std::vector<NetId>& families);
    ~Tiles();
    Tiles(const Tiles&) = delete;
    Tiles& operator=(const Tiles&) = delete;

    /// For copper like the stroke, of any net of its class. Not while a search runs.
    MapId map_for(const Stroke& like);

    std::size_t count() const { return tiles_.size(); }
    std::size_t number_at(int x, int y) const { return (y >> tile_bits) * columns_ + (x >> tile_bits); }
    Tile& tile_at(int x, int y) const;
    Vec place(const Node& node) const { return tile_at(node.x, node.y).place(offset_in_tile(node.x, node.y)); }
    const Cells& cells(Tile& tile, MapId map) const;
    /// That of vias for `any_layer`.
    Ground& ground(Tile& tile, int layer) const;

    void scale_crowding(float factor) const {
        for (const std::unique_ptr<Tile>& tile : made_) tile->crowding *= factor;
    }

    /// The obstacles must hear of it too.
    void note(const Stroke& stroke, bool is_drawn);

private:
    void mark_design(const Tile& tile, const Stroke& like, Cells& cells) const;
    void mark_stroke(const Tile& tile, const Stroke& like, const Stroke& stroke, bool is_drawn, Cells& cells) const;
    void mark_pours(const Tile& tile, int layer, Ground& ground) const;

    const Lattice& lattice_;
    const Obstacles& obstacles_;
    const std::vector<NetId>& families_;
    std::size_t columns_;
    mutable ZeroedArray<Tile*> tiles_;
    mutable std::mutex mutex_;
    mutable std::vector<std::unique_ptr<Tile>> made_;
    std::vector<Stroke> maps_;
    std::vector<Rules> gaps_;  ///< by map: its rules, less all that does not bear on gaps
    Nanometres widest_ = 0;    ///< the largest radius of any map
    BoxTree small_pours_;
};

}  // namespace weft::pcb
