#pragma once

#include <cstdint>

#include "place/score/score.h"

namespace weft::placing {

/// One run of annealing. A heat is the loss that is still likely to be accepted, in mean lengths of a connection.
struct Annealing {
    double first_heat = 0;
    double last_heat = 0;
    std::int64_t moves_per_part = 0;
    /// Pieces may then pass through each other, at a price that rises. The result needs `legalise`.
    bool allows_overlap = false;
    Weights weights{};
};

/// Interchanges, turns and slides pieces. Without `allows_overlap` no piece moves to a place where it does not fit.
Layout improve(const Problem& problem, const Layout& start, const Annealing& annealing, Random& random);

/// All that `improve` weighs, to compare layouts of one problem by.
double score_of(const Problem& problem, const Layout& layout, const Weights& weights);

}  // namespace weft::placing
