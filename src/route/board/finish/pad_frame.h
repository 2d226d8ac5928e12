#pragma once

#include "model/board/board.h"
#include "route/board/finish/path.h"

namespace weft::pcb::finishing {

/// A pad's copper on one layer, taken for a box with round corners at any angle. It judges looks, never legality.
class PadFrame {
public:
    PadFrame(const Pad& pad, const LayerFigure& copper, Nanometres resolution);

    int layer() const { return copper_->layer; }
    /// Where a wire should end. That of an odd shape may be off its copper.
    Vec centre() const { return centre_; }
    /// Whether a wire that ends there overlaps the true shape about as well as at the centre.
    bool holds(Vec end, Nanometres radius) const;

    /// 0 for a wire that leaves square to a side or through a corner and then heads away; up to 2 for one that does
    /// not.
    double exit_fault(Course wire, Nanometres radius) const;
    /// How far a wire from the centre must go to have left the pad.
    double reach(Vec heading) const;
    /// From the centre to where a wire along the pad must turn to leave through a corner.
    Vec shoulder() const;

private:
    /// Along the pad and across it.
    struct Local {
        double x = 0;
        double y = 0;
    };

    Local turned(Vec way) const;
    double distance_to(Local at) const;
    /// How many times `way` leads from `at` to the box's outline.
    double exit_share(Local at, Local way) const;
    double crossing_fault(Local exit, Local way, double radius) const;

    const LayerFigure* copper_;
    Vec middle_;
    Vec centre_;
    Local axis_{1, 0};
    Local half_;
    double rounding_ = 0;
};

}  // namespace weft::pcb::finishing
