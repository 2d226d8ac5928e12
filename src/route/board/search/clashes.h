#pragma once

#include "route/board/state/board_state.h"

namespace weft::pcb {

/// Where a job's copper is too near other copper.
struct Clash {
    JobId job = no_job;
    std::vector<JobId> rivals{};  ///< sorted
    std::vector<Node> nodes{};    ///< with `any_layer` for a via
    Box box{};
};

/// Those of the suspects and of their rivals, by job. A finished net that is in one's way goes back to its jobs.
std::vector<Clash> find_clashes(BoardState& state, std::vector<JobId> suspects);

/// Makes those places dearer from now on.
void add_history(BoardState& state, const std::vector<Clash>& clashes, int price);

}  // namespace weft::pcb
