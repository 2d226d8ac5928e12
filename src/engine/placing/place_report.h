#pragma once

#include <string>
#include <vector>

#include "place/placer.h"

namespace weft {

struct PlaceStep {
    std::string name;
    pcb::Nanometres length = 0;
    double seconds = 0;
};

/// What a run of `weft place` did.
struct PlaceFigures {
    placing::Assembly before;
    placing::Placed placed;
    std::vector<PlaceStep> steps;
    std::vector<std::string> faults;  ///< that the design had, and still has
    std::vector<std::string> overlapping_fixed;
    std::string written;  ///< where the result has gone
    double seconds = 0;

    bool has_moved(std::size_t part) const {
        return before.parts[part].pose != placed.assembly.parts[part].pose ||
               before.parts[part].hold == placing::Hold::unplaced;
    }
};

/// A length in the design's unit: millimetres on a board, and grid steps on a module.
double in_units(const placing::Assembly& assembly, pcb::Nanometres length);

/// What the user should look at before routing.
std::vector<std::string> warnings_about(const PlaceFigures& figures);
std::string summarise(const PlaceFigures& figures);
std::string format_place_report(const PlaceFigures& figures);

}  // namespace weft
