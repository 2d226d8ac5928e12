#pragma once

#include "model/board/pours/pour.h"
#include "route/board/state/pours.h"

namespace weft::pcb {

/// A board and new wiring with the pours filled, with gaps a little wider than KiCad's.
class Fill {
public:
    Fill(const Board& board, Wiring added);
    Fill(const Fill&) = delete;
    Fill& operator=(const Fill&) = delete;

    const FilledBoard& filled() const { return filled_; }
    const Layout& layout() const { return filled_.layout; }
    const Wiring& added() const { return added_; }

    struct Piece {
        std::shared_ptr<const Pour> pour;
        std::uint32_t item = 0;  ///< in `FilledBoard::groups`
        std::uint32_t plane = 0;
        double area = 0;
        bool is_island = false;
    };
    /// Those of a net that will be made.
    const std::vector<Piece>& pieces() const { return pieces_; }
    Pours pours() const;
    /// What is joined without the pours.
    Groups contacts() const;
    /// For each layer, the share of the board that is poured.
    std::vector<double> poured_shares() const;

private:
    Wiring added_;
    FilledBoard filled_;
    std::vector<Piece> pieces_;
};

}  // namespace weft::pcb
