#pragma once

#include <cstdint>
#include <limits>

#include "model/run.h"
#include "route/module/state/space.h"

namespace weft {

/// Steers a negotiation by its rounds so far, and tells whether it is worth going on with. It ends the opening
/// once that stalls. It counts reroutes, not seconds, so its answers repeat.
class Convergence {
public:
    Convergence(Effort effort, std::int64_t connections, Regime first);

    Pressure pressure() const { return {regime_, progress_.rounds}; }
    void add_round(std::int64_t contested, std::int64_t overlaps);
    bool is_hopeless() const;

    struct Patience {
        Regime after_opening;
        int most_contested_percent;  ///< of the connections, while sharing is dear
        int reroutes_without_gain;   ///< for each connection
        int rounds_without_gain;
        int most_rounds = std::numeric_limits<int>::max();
    };

private:
    struct Progress {
        int rounds = 0;
        std::int64_t most_contested = 0;
        std::int64_t overlaps_at_gain = 0;
        std::int64_t reroutes_since_gain = 0;
        std::int64_t rounds_since_gain = 0;
    };

    Patience patience_;
    int rounds_left_;
    std::int64_t connections_;
    Regime regime_;
    Progress progress_;  ///< of this regime
    std::int64_t contested_ = 0;
};

}  // namespace weft
