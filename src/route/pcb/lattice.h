#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <vector>

#include "model/pcb/board.h"
#include "route/pcb/distance.h"

namespace weft::pcb {

/// A spot on a plane. The planes are the board's layers, and after those one for each kind of via.
using Node = std::uint32_t;
/// A bit for each of a cell's nodes, row by row.
using CellMask = std::uint16_t;

/// The square grid on which centre lines run. A spot is one of its places seen from above. Spots are numbered in cells
/// of four by four, so that `node / per_cell` is the node's cell, and a cell's data lies together. The outermost cells
/// are off the board, so no search steps beyond them.
class Lattice {
public:
    static constexpr int cell_side = 4;
    static constexpr int per_cell = cell_side * cell_side;

    /// Its pitch divides that of the most common wires, more finely on a smaller board.
    explicit Lattice(const Board& board);

    Nanometres pitch() const { return pitch_; }
    int cell_columns() const { return columns_ / cell_side; }
    std::uint32_t spots() const { return spots_; }
    std::uint32_t cells() const { return spots_ / per_cell; }

    int plane_of(Node node) const { return static_cast<int>(node / spots_); }
    std::uint32_t spot(int column, int row) const {
        return ((row >> 2) * (columns_ >> 2) + (column >> 2)) * per_cell + (row & 3) * cell_side + (column & 3);
    }
    /// The column and row of a node.
    Vec steps_of(Node node) const {
        const std::uint32_t cell = node % spots_ / per_cell;
        return {cell % cell_columns() * cell_side + node % cell_side,
                cell / cell_columns() * cell_side + node / cell_side % cell_side};
    }
    int column_near(Nanometres x) const {
        return static_cast<int>(std::clamp<Nanometres>((x - origin_.x + pitch_ / 2) / pitch_, 0, columns_ - 1));
    }
    int row_near(Nanometres y) const {
        return static_cast<int>(std::clamp<Nanometres>((y - origin_.y + pitch_ / 2) / pitch_, 0, rows_ - 1));
    }
    std::uint32_t spot_near(Vec at) const { return spot(column_near(at.x), row_near(at.y)); }
    Vec place(int column, int row) const { return origin_ + Vec{column * pitch_, row * pitch_}; }
    Vec place(Node node) const {
        const Vec steps = steps_of(node);
        return origin_ + Vec{steps.x * pitch_, steps.y * pitch_};
    }
    /// The columns and rows of the cells that a box meets, without the outermost ones.
    Box cells_of(const Box& box) const;
    bool lies_in(Node node, const Box& cells) const {
        const Vec steps = steps_of(node);
        const Vec cell{steps.x / cell_side, steps.y / cell_side};
        return cells.meets({cell, cell});
    }

    /// The reach that both ends of a step must keep from something so that all of the step keeps `reach`.
    double with_sag(double reach) const {
        return std::sqrt(reach * reach + 0.5 * static_cast<double>(pitch_ * pitch_));
    }

    /// Calls `visit(column, row)` for the spots nearer than `reach` to the segment.
    void for_each_near(Vec a, Vec b, double reach, auto visit) const {
        const Capsule capsule = capsule_of(a, b, reach);
        for (int row = capsule.first_row; row <= capsule.last_row; ++row)
            for (auto [column, last] = columns_of(capsule, row); column <= last; ++column) visit(column, row);
    }

    /// Calls `visit(column, row)` for the spots in a filled figure's core.
    void for_each_inside(const Figure& figure, auto visit) const {
        if (!figure.filled) return;
        const Box box = figure.box();
        std::vector<double> crossings;
        for (int row = row_near(box.low.y); row <= row_near(box.high.y); ++row) {
            list_crossings(figure, row, crossings);
            for (std::size_t k = 1; k < crossings.size(); k += 2)
                for (auto [column, last] = columns_between(crossings[k - 1], crossings[k]); column <= last; ++column)
                    visit(column, row);
        }
    }

private:
    /// In steps from the origin, with `a` the lower end.
    struct Capsule {
        double ax, ay, bx, by, reach;
        double slope;        ///< columns for each row
        double half_width;   ///< of the straight part, along a row
        double corner_rise;  ///< of the straight part's left corners above its ends
        int first_row, last_row;
    };

    Capsule capsule_of(Vec a, Vec b, double reach) const;
    std::pair<int, int> columns_of(const Capsule& capsule, int row) const;
    std::pair<int, int> columns_between(double left, double right) const;
    void list_crossings(const Figure& figure, int row, std::vector<double>& crossings) const;

    Vec origin_;
    Nanometres pitch_ = 1;
    int columns_ = 0;
    int rows_ = 0;
    std::uint32_t spots_ = 0;
};

/// Width and clearance of the class with the most pads.
Nanometres common_wire_pitch(const Board& board);

}  // namespace weft::pcb
