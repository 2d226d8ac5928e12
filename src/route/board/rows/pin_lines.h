#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "kernels/graphs/via_assignment.h"
#include "route/board/grid/lattice.h"

namespace weft::pcb {

/// The columns and rows in which a board's through pins stand, with more for vias in the wide gaps between them.
/// Places and sizes are in steps of the lattice. Coordinate 0 is x, which tells columns apart, and 1 is y.
class PinLines {
public:
    PinLines(const Board& board, const Lattice& lattice);

    GridPoint size() const;
    /// Where two lines cross at this place, if they do.
    std::optional<GridPoint> point_at(Vec at) const;
    int place(int coordinate, int line) const { return places_[coordinate][line]; }
    Vec steps_of(GridPoint at) const { return {place(0, at[0]), place(1, at[1])}; }

    /// From a line to a track beside it, counted outwards and negative below.
    int offset(int track) const {
        return track == 0 ? 0 : (track > 0 ? 1 : -1) * (keep_ + (std::abs(track) - 1) * spacing_);
    }
    /// How many wires fit between two lines.
    int tracks_between(int coordinate, int first, int second) const;
    /// A line's share of the streets below it and above.
    std::array<int, 2> streets(int coordinate, int line) const;

private:
    const Lattice& lattice_;
    std::array<std::vector<int>, 2> places_;
    int keep_ = 0;     ///< from the centre of a usual pad to a wire's
    int spacing_ = 0;  ///< between two wires' centres
};

}  // namespace weft::pcb
