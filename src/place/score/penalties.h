#pragma once

#include <span>

#include "place/problem.h"
#include "place/score/tiles.h"

namespace weft::placing {

/// A straight connection.
struct Span {
    Vec from;
    Vec to;

    Box box() const { return Box{from, from}.including(to); }
};

/// What it costs to lead a wire, or to put a pad, where the board is congested or barred. A penalty of 1 doubles a
/// length.
class Penalties {
public:
    explicit Penalties(const Problem& problem);

    /// Counts a wire towards the next `update`.
    void count_wire(const Span& span, Nanometres pitch);
    /// Moves the penalties part of the way to what the counted wires and the layout's pads call for, so that they
    /// settle.
    void update(const Layout& layout, double congestion_weight);

    double for_wire(const Span& span) const { return for_wires_.mean(span.box()); }
    /// In millimetres of wire.
    double for_piece(std::uint32_t part, const Stance& stance) const {
        return for_pads_.mean(problem_.bounds(part, stance)) * pad_areas_[part] / usual_pitch_;
    }
    double usual_pitch() const { return usual_pitch_; }

private:
    const Problem& problem_;
    double usual_pitch_;
    std::vector<double> pad_areas_;  ///< by part, over all layers
    Tiles barred_;                   ///< the share of a tile's layers that no wire can use
    Tiles taken_;
    Tiles for_pads_;
    Tiles for_wires_;
    bool is_first_update_ = true;
};

}  // namespace weft::placing
